# Arrow data, which the library reads in place.

arrow_classes <- c(
  "nanoarrow_array_stream", "ArrowTabular", "RecordBatchReader", "arrow_dplyr_query"
)

as_stream <- function(X) {
  if (inherits(X, "nanoarrow_array_stream")) {
    if (typeof(X) != "externalptr") abort("X is not a valid Arrow stream", kind = "type")
    return(X)
  }
  if (!inherits(X, "RecordBatchReader")) {
    need_package("arrow")
    X <- getExportedValue("arrow", "as_record_batch_reader")(X)
  }
  stream <- .Call(c_empty_stream)
  X$export_to_c(stream)
  stream
}

# Returns the names and label columns that turned up as the library read the stream.
arrow_contents <- function(handle, label_names) {
  contents <- checked(.Call(c_arrow_contents, handle))
  index <- lapply(contents$index, arrow_values)
  list(
    labels = stats::setNames(lapply(contents$columns, arrow_values), label_names),
    n = contents$n_rows, feature_names = contents$feature_names,
    row_names = if (length(index) == 1) as.character(index[[1]])
  )
}

arrow_values <- function(column) {
  convert <- list(identity, whole_or_text, as.logical, as.double)[[column$level_type + 1]]
  levels <- convert(column$levels)
  values <- levels[replace(column$codes, column$codes < 0, NA) + 1]
  if (is.null(column$ranks)) values else factor(values, levels[order(column$ranks)])
}

# Integers too large for a double stay as text, since rounding could merge two labels.
whole_or_text <- function(levels) utils::type.convert(levels, as.is = TRUE, numerals = "no.loss")
