# Does as with_data(), but lends a sparse matrix as it is stored. `by_sample` is for a call
# that reads a sample at a time.
with_stored_data <- function(X, labelings, assay_type, use_dimred, options, body,
                             by_sample = FALSE) {
  label_names <- unique(as.character(Filter(is_column_name, labelings)))
  data <- if (isS4(X)) find_matrix(X, label_names, assay_type, use_dimred)
  if (!is_a(data$values, "sparseMatrix")) {
    return(with_data(X, labelings, assay_type, use_dimred, list(copy_only = TRUE), body))
  }
  x <- as_compressed(data, by_sample)
  by_feature <- is_a(x, "dgCMatrix") != data$samples_in_columns
  shape <- if (data$samples_in_columns) rev(dim(x)) else dim(x)
  arrays <- list(x@p, if (is_a(x, "dgCMatrix")) x@i else x@j, x@x)
  if (!identical(vapply(arrays, typeof, ""), c("integer", "integer", "double")) ||
        length(x@p) != shape[1 + by_feature] + 1) {
    abort("X is not a valid sparse matrix; validObject() says why")
  }
  on.exit(if (!is.null(data$handle)) .Call(c_data_free, data$handle))
  suspendInterrupts(
    data$handle <- checked(.Call(c_data_from_sparse, arrays, shape, by_feature))
  )
  name_columns(data)
  body(c(data, n = shape[1]))
}

# Returns a dgCMatrix or dgRMatrix, which is the data's own unless that will not do.
as_compressed <- function(data, by_sample) {
  x <- data$values
  if (length(data$columns) %in% seq_len(ncol(x) - 1)) x <- x[, data$columns, drop = FALSE]
  if (!is_a(x, c("dgCMatrix", "dgRMatrix"))) {
    x <- Reduce(methods::as, c("dMatrix", "generalMatrix", "CsparseMatrix"), x)
  }
  if (!by_sample) return(x)
  methods::as(x, if (data$samples_in_columns) "CsparseMatrix" else "RsparseMatrix")
}
