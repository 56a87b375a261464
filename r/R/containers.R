# Finds the matrix in a container, with its orientation, names and label columns. Nothing
# here makes it dense.

# Returns a list of the values as they are stored, whether samples are their columns, the
# names of samples and features, the label columns asked for, and the source that was read.
find_matrix <- function(X, label_names = character(), assay_type = NULL, use_dimred = NULL) {
  if (!is.null(assay_type) && !is.null(use_dimred)) abort("give assay.type or use.dimred, not both")
  readers <- list(
    SummarizedExperiment = from_experiment, ExpressionSet = from_expression_set,
    Seurat = from_seurat
  )
  for (class in names(readers)) {
    if (is_a(X, class)) return(readers[[class]](X, label_names, assay_type, use_dimred))
  }
  if (!is.null(c(assay_type, use_dimred))) {
    abort("assay.type and use.dimred are for Bioconductor containers with assays and for Seurat ",
          "objects, but X is a ", class(X)[1])
  }
  from_single_matrix(X, label_names)
}

from_single_matrix <- function(X, label_names) {
  if (is_a(X, c("EList", "MAList", "DGEList"))) return(from_limma(X, label_names))
  if (is_a(X, arrow_classes)) return(list(values = X, samples_in_columns = FALSE))
  if (is_a(X, "dist") && !is_a(X, "simil")) return(from_dist(X, label_names))
  from_table(X, label_names)
}

# The library can tell by these whether new observations have principal components of their own.
first_loadings <- function(loadings) {
  if (is.matrix(loadings) && is.double(loadings)) c(loadings[, seq_len(min(3, ncol(loadings)))])
}

# Follows S4 inheritance too.
is_a <- function(X, classes) any(classes %in% if (isS4(X)) methods::is(X) else class(X))

look_up <- function(key, choices, argument, place) {
  is_known <- length(key) == 1 && key %in% if (is.numeric(key)) seq_along(choices) else choices
  if (!is_known) {
    listed <- if (length(choices) > 0) toString(choices, width = 120) else "nothing"
    abort(argument, " names ", quoted(key), ", but ", place, " has only: ", listed)
  }
  key
}

# Names a part of a container that was chosen by name or by number.
part_name <- function(kind, key, choices) {
  name <- if (is.numeric(key)) choices[key] else key
  if (nzchar(name)) sprintf("%s '%s'", kind, name) else paste(kind, key)
}

label_columns <- function(table, label_names, place) {
  sapply(label_names, simplify = FALSE, function(name) {
    columns <- as_utf8(as.character(colnames(table)))
    look_up(as_utf8(name), columns, "labels or batch", place)
    if (sum(columns %in% as_utf8(name)) > 1) abort(place, " has more than one column named ", name)
    column_of(table, places_among(name, table))
  })
}

# In the C locale, R does not know that two encodings of a name are the same.
places_among <- function(names, table) match(as_utf8(names), as_utf8(as.character(colnames(table))))

from_dist <- function(X, label_names) {
  n <- attr(X, "Size")
  if (!is.numeric(X) || length(n) != 1 || !isTRUE(length(X) == choose(n, 2))) {
    abort("X is a dist whose Size does not match its ", length(X), " distances; make it again")
  }
  label_columns(NULL, label_names, "a dist, in place of columns,")
  names <- attr(X, "Labels")
  list(
    values = X, samples_in_columns = FALSE, is_distance = TRUE,
    row_names = if (length(names) == n) as.character(names)
  )
}

# Classes that are only a way to store, print or annotate a matrix.
matrix_classes <- c(
  "data.frame", "table", "ftable", "ts", "zoo", "AsIs", "noquote", "integer64", "units",
  "labelled", "loadings", "poly", "basis", "acomp", "rmult", "Matrix", "DelayedArray",
  "SparseArray", "IterableMatrix", "LinearEmbeddingMatrix", "matrix.csr", "spam", "big.matrix",
  "ff_matrix", "float32", "simple_triplet_matrix"
)

# Says whether X holds its features as columns, among which there may be others.
is_table <- function(X) is.matrix(X) || is_a(X, c("DataFrame", matrix_classes))

# Says whether X may be read by rows. Only a class that is known to lie otherwise may not.
lies_by_rows <- function(X) {
  if (length(dim(X)) != 2 || is_a(X, c("TermDocumentMatrix", "TestResults"))) return(FALSE)
  if (is_a(X, "otu_table")) return(isFALSE(X@taxa_are_rows))
  if (is.matrix(X) || is_a(X, matrix_classes)) return(TRUE)
  first <- if (!is_a(X, names(ways_by_class))) {
    tryCatch(as.matrix(X[, 1, drop = FALSE]), error = function(failure) NULL)
  }
  is.numeric(first) && identical(dim(first), c(as.integer(nrow(X)), 1L))
}

orientation_doubt <- function(X) {
  if (is.matrix(X) || is_a(X, matrix_classes)) return(NULL)
  c(orientation = paste0(
    "gowci does not know the class ", class(X)[1], ", and took its rows for the observations; ",
    "to be sure, pass as.matrix(X), transposed with t() if samples are its columns"
  ))
}

from_table <- function(X, label_names) {
  if (is_a(X, "DataFrame")) X <- as.data.frame(X, optional = TRUE)
  if (!lies_by_rows(X)) refuse_class(X)
  if (is_a(X, "integer64")) need_package("bit64")
  check_header(X, label_names)
  features <- setdiff(seq_len(ncol(X)), places_among(label_names, X))
  list(
    values = X, samples_in_columns = FALSE, columns = features,
    labels = label_columns(X, label_names, "X"),
    row_names = row_names_of(X), is_numbered = is_numbered(X), table = X,
    feature_names = colnames(X)[features], doubts = orientation_doubt(X)
  )
}
