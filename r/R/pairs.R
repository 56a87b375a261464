#' Test every cluster against every other
#'
#' Runs [valley_test()] on each pair of clusters, and on each against the rest. The
#' p-values are adjusted for their number by Holm's method.
#'
#' @inheritParams valley_tree
#' @inheritSection wci_sigclust Fields of every result
#' @param labels Two or more clusters, as a vector or the name of a column of `X` or of its
#'   sample data.
#' @param alpha Two clusters are distinct if their adjusted p-value is at most this.
#' @param x A result.
#' @inheritParams plot.wci_sigclust
#' @param ... Ignored.
#' @returns A list of class `valley_pairs`, whose `pairs` is the table that
#'   [as.data.frame()] gives and [plot()] draws as a heat map. `second` is `NA` for the rest.
#'   `outcome` is `"distinct"` where `adjusted_p_value` is at most `alpha`. Otherwise it is
#'   `"not distinct"`, `"bridged"` if other clusters fill the gap between the two, or
#'   `"confounded"` if no batch holds both. `route` names the p-value's assumption,
#'   `separation` is its effect size, and a `note` says why a pair that is not distinct may still
#'   differ.
#' @examples
#' result <- compare_clusters(iris, "Species")
#' as.data.frame(result)
#' plot(result)
#' @export
compare_clusters <- function(X, labels, alpha = 0.05, batch = NULL, metric = "euclidean",
                             ignore = NULL, seed = 0, n_threads = NULL, progress = "auto",
                             assay.type = NULL, use.dimred = NULL, dims = NULL, replicate = NULL,
                             reduction = NULL) {
  with_warnings(run_call("pairs", own_arguments(), function(fields, given, data) {
    clusters <- given[[1]]$names[fields$given_labels]
    fields$pairs[sides] <- lapply(fields$pairs[sides], function(places) clusters[places])
    fields <- c(list(clusters = clusters, pairs = data.frame(fields$pairs)), fields[-(1:2)])
    new_result(fields, "valley_pairs", NULL, data)
  }))
}

sides <- c("first", "second")

pairs_record <- function(x) {
  x$pairs[sides] <- lapply(x$pairs[sides], match, x$clusters)
  c(x, list(given_names = x$clusters))
}

#' @rdname compare_clusters
#' @export
as.data.frame.valley_pairs <- function(x, ...) x$pairs

#' @rdname compare_clusters
#' @export
plot.valley_pairs <- function(x, ..., main = NULL, col = NULL, cex = 1) {
  warn_of_ignored(...)
  draw_figure(x, "heatmap", main, col, cex)
}

#' @export
print.valley_pairs <- function(x, ...) print_report(x)
