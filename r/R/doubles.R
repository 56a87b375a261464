# Any matrix that find_matrix() gives, as a dense one of doubles.

# Leaves a matrix of doubles where it is, and copies anything else a piece at a time,
# so that the copying can be interrupted.
as_doubles <- function(found, options) {
  x <- found$values
  size <- if (isTRUE(found$is_distance)) rep(attr(x, "Size"), 2) else dim(x)
  columns <- if (is.null(found[["columns"]])) seq_len(size[2]) else found[["columns"]]
  if (is_plain_doubles(x) && length(columns) == size[2]) return(x)

  read <- if (isTRUE(found$is_distance)) dist_reader(x) else column_reader(x, columns)
  dims <- as.integer(c(size[1], length(columns)))
  shape <- if (found$samples_in_columns) rev(dims) else dims
  ask("check_memory", list(shape = shape, extra_bytes = 8 * prod(dims), options = options), found)
  values <- .Call(c_unfilled_matrix, dims)
  step <- max(1, 2^20 %/% dims[1])
  for (first in seq(1, dims[2], by = step)) {
    piece <- first:min(first + step - 1, dims[2])
    values[, piece] <- read(columns[piece])
  }
  values
}

is_plain_doubles <- function(x) is.matrix(x) && is.double(x) && !is.object(x)

# Returns a function that gives some columns of x as numbers.
column_reader <- function(x, columns) {
  if (!is.data.frame(x)) return(function(j) matrix_columns(x, j))
  x <- unclass(x)
  for (j in columns) {
    if (length(x[[j]]) > 0 && !is_feature(x[[j]])) refuse_column(x[[j]], names(x)[j], names(x))
  }
  function(j) unlist(lapply(x[j], as_double), use.names = FALSE)
}

matrix_columns <- function(x, j) {
  if (inherits(x, "integer64")) return(as_double(x[, j]))
  piece <- as.matrix(x[, j, drop = FALSE])
  if (is.numeric(piece) || is.logical(piece)) piece else refuse_piece(piece)
}

# SPSS lets a column declare codes such as 99 to be missing. haven keeps them as numbers, and only
# if it is loaded does is.na() know them.
without_declared_missing <- function(values) {
  if (!inherits(values, "haven_labelled_spss")) return(values)
  plain <- as.vector(unclass(values))
  range <- attr(values, "na_range")
  is_in_range <- if (is.null(range)) FALSE else plain >= range[1] & plain <= range[2]
  replace(plain, which(plain %in% attr(values, "na_values") | is_in_range), NA)
}

# Unless bit64 is loaded, R takes the bits of an integer64 for those of a double.
as_double <- function(values) {
  values <- without_declared_missing(values)
  if (!inherits(values, "integer64")) return(as.double(values))
  need_package("bit64")
  suppressWarnings(as.double(values)) # it warns of rounding beyond 2^53
}

# A dist lists the lower triangle column by column.
dist_reader <- function(x) {
  n <- as.double(attr(x, "Size"))
  before <- (seq_len(n) - 1) * (n - seq_len(n) / 2) - seq_len(n)
  function(columns) {
    vapply(columns, FUN.VALUE = double(n), function(j) {
      c(.subset(x, before[seq_len(j - 1)] + j), 0, .subset(x, before[j] + j + seq_len(n - j)))
    })
  }
}
