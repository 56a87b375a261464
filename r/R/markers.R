#' Find the features that set each cluster apart
#'
#' Compares each cluster with all other observations, one feature at a time. There are no
#' p-values: for clusters found in the same data they would be far too small. A `dgCMatrix`
#' or `dgRMatrix` is read in place.
#'
#' @inheritParams valley_test
#' @param labels Any number of clusters, as a vector, a column's name or a result such as a tree.
#'   Observations that a result lacks are left out.
#' @param n The most features for each cluster.
#' @param direction `"up"` lists features with an AUC above one half, `"down"` those below it,
#'   and `"both"` all by their distance from one half.
#' @param reference The name of a cluster to compare with, in place of all other observations.
#' @param node A node that split, if `labels` is a tree. Its two sides are compared with each
#'   other, which shows why the split was kept.
#' @returns A data frame, with each cluster's best feature first.
#' \describe{
#'   \item{cluster, feature}{A factor, and the feature's name or else its number.}
#'   \item{auc}{The chance that an observation of the cluster has a higher value than
#'     another, with ties counting half.}
#'   \item{mean_difference}{In the units of `X`.}
#'   \item{fraction_in, fraction_out}{The shares of values that are not zero.}
#' }
#' @examples
#' markers(iris, "Species", n = 2)
#' markers(iris, "Species", n = 2, reference = "versicolor")
#' markers(iris[1:4], valley_tree(iris[1:4]), n = 2, node = 1)
#' @export
markers <- function(X, labels, n = 10, direction = "up", ignore = NULL, n_threads = NULL,
                    assay.type = NULL, use.dimred = NULL, dims = NULL, reference = NULL,
                    node = NULL, reduction = NULL) {
  if (!is.null(node) && !inherits(labels, c("wci_tree", "valley_tree"))) {
    abort("node names a split of a tree, so labels must be that tree", kind = "type")
  }
  if (length(reference) == 1) reference <- sub("^$", "NA", label_names(reference))
  others <- if (is_result(labels)) not_features(X, labels)
  with_warnings(run_call("markers", own_arguments(), named_markers, others))$table
}

# Returns the columns that were the result's labels or batches, and other categories.
not_features <- function(X, result) {
  names <- set_aside_in(X, result)
  if (!is.data.frame(X)) return(names)
  words <- names(X)[!vapply(X, is_feature, NA)]
  c(names, words[!as_utf8(words) %in% result$classifier$feature_names])
}

set_aside_in <- function(X, result) {
  names <- as.character(result$set_aside)
  if (is_a(X, "ArrowTabular")) return(names[as_utf8(names) %in% as_utf8(names(X))])
  if (is_table(X)) names[!is.na(places_among(names, X))]
}

named_markers <- function(fields, given, data) {
  table <- data.frame(fields$markers)
  table$cluster <- factor(table$cluster, fields$clusters, given[[1]]$names[fields$clusters])
  if (length(data$feature_names) > 0) table$feature <- data$feature_names[table$feature]
  list(table = table, warnings = doubts_of(fields, data))
}
