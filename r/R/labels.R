# Labels of any type into integer codes. The library checks what they say.

is_column_name <- function(labels) is.character(labels) && length(labels) == 1

# Text read without a declared encoding is UTF-8 if it can be, whatever the locale, then
# the locale's own, and then Latin-1, in which any bytes are valid.
as_utf8 <- function(text) {
  unknown <- which(Encoding(text) %in% c("unknown", "bytes") & !is.na(text))
  raw <- text[unknown]
  Encoding(raw) <- "unknown"
  converted <- iconv(raw, "UTF-8", "UTF-8")
  for (from in c("", "latin1")) {
    converted[is.na(converted)] <- iconv(raw[is.na(converted)], from, "UTF-8")
  }
  text[unknown] <- converted
  enc2utf8(text)
}

# A missing label has a blank name.
label_names <- function(values) {
  # as.character() would write 100000 as 1e+05, but only if it is a double.
  is_whole <- is.double(values) && !is.object(values) && all(values %% 1 == 0, na.rm = TRUE)
  text <- if (is_whole) sprintf("%.0f", values + 0) else as_utf8(as.character(values))
  replace(text, is.na(values) | is.na(text), "")
}

# Returns the labels in row order, a code for each row, the name of each code (in the order of a
# factor's levels, or else sorted), and the codes that are NA.
encode_labels <- function(labels, data, what = "labels") {
  if (is.null(labels)) return(NULL)
  if (is_column_name(labels)) labels <- unname(data$labels[[labels]])
  found <- in_row_order(as_label_vector(labels, what), data, what)
  keys <- if (is.character(found$values)) as_utf8(found$values) else found$values
  if (inherits(keys, "integer64")) keys <- as.character(keys)
  levels <- unique(keys)
  levels <- levels[order(levels, method = "radix")]
  missing <- which(is.na(levels) | is.na(as.character(levels)))
  c(found, list(codes = match(keys, levels), names = label_names(levels), missing = missing))
}

as_label_vector <- function(labels, what) {
  if (length(dim(labels)) == 2 && ncol(labels) == 1 && !is.atomic(labels)) {
    labels <- stats::setNames(labels[, 1, drop = TRUE], row_names_of(labels))
  }
  if (isS4(labels)) labels <- as.vector(labels)
  if (!is.atomic(labels) || NCOL(labels) != 1) {
    abort(what, " must be a vector with one value for each row, got ", class(labels)[1],
          kind = "type")
  }
  stats::setNames(drop(without_declared_missing(labels)), names(drop(labels)))
}
