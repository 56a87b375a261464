# Describes two sets of rows to the library, which holds the rule for matching them.

# A data frame has row names unless it numbered its rows itself.
row_names_of <- function(table) if (!is_numbered(table)) rownames(table)

is_numbered <- function(table) is.data.frame(table) && .row_names_info(table) <= 0

row_side <- function(n, names = NULL, numbered = FALSE, ...) {
  names <- if (!is.null(names)) printable(as.character(names))
  list(n = n, names = names, numbered = isTRUE(numbered), ...)
}

# Returns the given entry for each of the data's rows as `order`, which is NULL to take them as
# they come, and any `doubts`.
match_rows <- function(what, data, given, ...) {
  found <- ask("match_rows", list(what = what, data = data, given = given, ...))
  list(order = found$order, doubts = doubts_of(found, NULL))
}

# Returns the values in the order of the data's rows, and any doubts.
in_row_order <- function(labels, data, what) {
  given <- names(labels)
  if (is.null(given) || identical(given, data$row_names)) return(list(values = labels))
  found <- match_rows(
    what, row_side(data$n, data$row_names, data$is_numbered), row_side(length(given), given)
  )
  list(values = if (is.null(found$order)) labels else labels[found$order], doubts = found$doubts)
}

# Returns a result's named clusters for the n rows of some data, and any doubts. The table is
# that data, if it is a data frame or matrix.
result_for_rows <- function(result, n, row_names, table = NULL) {
  labels <- named_labels(result)
  now <- numbers_in(table, colnames(result$row_values))
  before <- if (!is.null(now)) result$row_values[, colnames(now), drop = FALSE]
  # A tibble is numbered afresh whatever is done to it.
  data <- row_side(n, row_names, is_numbered(table) && !inherits(table, "tbl_df"), values = now)
  given <- row_side(length(labels), names(labels), result$numbered_rows, values = before)
  found <- match_rows("the result", data, given, partial = TRUE, clusters = as.integer(labels))
  labels <- unname(labels)
  list(values = if (is.null(found$order)) labels else labels[found$order], doubts = found$doubts)
}

# Returns a few of a table's features, by which its rows can be known once they have moved.
values_to_keep <- function(data) {
  if (is.null(data$table) || length(data$feature_names) == 0) return(NULL)
  keys <- ask("key_columns", stats::setNames(list(), character()), data)$columns
  numbers_in(data$table, data$feature_names[keys])
}

# Returns a matrix of the named columns that the table has once and that hold numbers, or NULL.
numbers_in <- function(table, names) {
  if (!is_table(table)) return(NULL)
  present <- as_utf8(as.character(colnames(table)))
  names <- as_utf8(as.character(names))
  columns <- lapply(names, function(name) {
    at <- which(present == name)
    if (length(at) == 0) at <- which(present == make.names(name)) # as read.csv() respells it
    values <- if (length(at) == 1) column_of(table, at)
    if (is_feature(values)) as_double(values)
  })
  is_found <- lengths(columns) > 0
  if (any(is_found)) `colnames<-`(do.call(cbind, columns), names[is_found])
}

column_of <- function(table, at) if (is.list(table)) table[[at]] else table[, at]
