# Describes a sparse matrix as it is stored, so that the library can read it in place.
stored_arrays <- function(data) {
  x <- as_compressed(data)
  by_feature <- is_a(x, "dgCMatrix") != data$samples_in_columns
  shape <- if (data$samples_in_columns) rev(dim(x)) else dim(x)
  arrays <- list(x@p, if (is_a(x, "dgCMatrix")) x@i else x@j, x@x)
  if (!identical(vapply(arrays, typeof, ""), c("integer", "integer", "double")) ||
        length(x@p) != shape[1 + by_feature] + 1) {
    abort("X is not a valid sparse matrix; validObject() says why")
  }
  list(arrays = arrays, shape = shape, by_feature = by_feature)
}

# Returns a dgCMatrix or dgRMatrix, which is the data's own unless that will not do.
as_compressed <- function(data) {
  x <- data$values
  if (length(data$columns) %in% seq_len(ncol(x) - 1)) x <- x[, data$columns, drop = FALSE]
  if (is_a(x, c("dgCMatrix", "dgRMatrix"))) return(x)
  Reduce(methods::as, c("dMatrix", "generalMatrix", "CsparseMatrix"), x)
}
