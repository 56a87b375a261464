# Batches or replicates from one column or from the combinations of several.

# A longer vector of distinct words is a slip, which the library explains.
most_batch_columns <- 10

# Returns a list of each of the columns that `batch` names or holds.
batch_columns <- function(batch) {
  if (is.null(batch)) return(list())
  if (NCOL(batch) %in% 2:most_batch_columns) {
    return(lapply(seq_len(ncol(batch)), function(k) batch[, k, drop = FALSE]))
  }
  if (lists_columns(batch)) as.list(unname(batch)) else list(batch)
}

lists_columns <- function(batch) {
  if (!is.null(dim(batch)) || !length(batch) %in% seq_len(most_batch_columns)) return(FALSE)
  is.list(batch) || is.character(batch) && !anyDuplicated(batch)
}

# Returns the library's options for the batches or replicates, and any doubts about their rows.
encode_batches <- function(columns, data, what = "batch") {
  if (length(columns) == 0) return(list())
  parts <- lapply(columns, encode_labels, data, what)
  codes <- lapply(parts, `[[`, "codes")
  if (length(unique(lengths(codes))) > 1) {
    abort("the columns of ", what, " must all have one value for each row")
  }
  keys <- do.call(paste, codes)
  firsts <- which(!duplicated(keys))
  firsts <- firsts[do.call(order, lapply(codes, `[`, firsts))]
  words <- lapply(parts, function(part) part$names[part$codes[firsts]])
  # A combination is missing, and so blank, if any part of it is.
  is_missing <- Reduce(`|`, lapply(words, function(text) !nzchar(trimws(text))))
  names <- replace(do.call(paste, c(words, sep = " / ")), is_missing, "")
  options <- list(match(keys, keys[firsts]), names)
  list(
    options = stats::setNames(options, paste0(what, c("", "_names"))),
    doubts = unlist(lapply(parts, `[[`, "doubts"))
  )
}
