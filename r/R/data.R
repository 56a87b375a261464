# Lends X to the library while `body` runs. Columns that the labelings name are not features.
with_data <- function(X, labelings, assay_type, use_dimred, options, body) {
  label_names <- unique(as.character(Filter(is_column_name, labelings)))
  data <- find_matrix(X, label_names, assay_type, use_dimred)
  data$is_distance <- isTRUE(data$is_distance)
  on.exit(if (!is.null(data$handle)) .Call(c_data_free, data$handle))

  if (is_a(X, arrow_classes)) {
    suspendInterrupts(
      data$handle <- checked(.Call(c_data_from_stream, as_stream(X), as_utf8(label_names)))
    )
    data <- c(data, arrow_contents(data$handle, label_names))
  } else if (is_a(data$values, "sparseMatrix")) {
    stored <- stored_arrays(data)
    data$n <- stored$shape[1]
    suspendInterrupts(data$handle <- checked(
      .Call(c_data_from_sparse, stored$arrays, stored$shape, stored$by_feature)
    ))
    name_columns(data)
  } else {
    data$values <- as_doubles(data, options)
    data$n <- dim(data$values)[1 + data$samples_in_columns]
    suspendInterrupts(
      data$handle <- checked(.Call(c_data_from_matrix, data$values, data$samples_in_columns))
    )
    name_columns(data)
  }
  body(data)
}

name_columns <- function(data) {
  names <- as_utf8(as.character(data$feature_names))
  if (length(names) > 0) checked(.Call(c_name_columns, data$handle, names), data)
}
