#' Test whether a valley separates two groups
#'
#' Asks whether a stretch of low density lies between the groups. Unlike [wci_sigclust()],
#' it does not take skew or heavy tails for clusters, and it sees a subtype on a minor
#' component. The labels may have been chosen from the data in any way.
#'
#' @inheritParams wci_sigclust
#' @param seed It only smooths ties and samples rows, so its default is fixed.
#' @param n_threads `NULL` uses every core.
#' @returns A list of class `valley_test`.
#' \describe{
#'   \item{p_value, log10_p_value}{A search that finds nothing gives 1, and its best attempt.}
#'   \item{labels, cluster_sizes, searched, seed, warnings}{As in [wci_sigclust()].}
#'   \item{n_components}{The principal components used.}
#'   \item{projection}{Each observation's score on the discriminant fitted without it.}
#'   \item{gap}{The valley's ends among those scores. Both are 0 if there is none.}
#'   \item{route}{What the p-value assumes. `"valley"`: the gap is sparser than both sides,
#'     whatever the shape. `"tail"`: the smaller group lies further out than a t(4) tail would
#'     reach. `NA` if there is no gap.}
#'   \item{method_version}{It rises whenever the same input can give another p-value. It is 1
#'     in results saved by gowci 0.2.0.}
#' }
#' @examples
#' valley_test(iris[1:4])
#' valley_test(iris, "Species", ignore = "setosa")
#' @export
valley_test <- function(X, labels = NULL, batch = NULL, metric = "euclidean", ignore = NULL,
                        seed = 0, n_threads = NULL, assay.type = NULL, use.dimred = NULL,
                        dims = NULL, replicate = NULL) {
  with_warnings(run_call("valley", own_arguments(), result_of("valley_test")))
}

#' Find the clusters that valleys separate
#'
#' Splits from the root of a tree down for as long as [valley_test()] finds a valley. With
#' `labels`, such as Seurat's clusters, it merges those that no valley separates.
#'
#' @inheritParams valley_test
#' @inheritParams wci_tree
#' @returns A list of class `valley_tree`.
#' \describe{
#'   \item{labels, n_clusters, cluster_map, alpha, seed, scores, warnings}{As in [wci_tree()].}
#'   \item{nodes}{A data frame with a row for each node reached, depth first. A node splits
#'     if its `p_value` is at most its `threshold`, which is its part of `alpha`. `route` is as in
#'     [valley_test()].}
#'   \item{method_version}{As in [valley_test()].}
#'   \item{outliers}{The observations that stand alone. Each stays in its nearest cluster.}
#' }
#' @examples
#' valley_tree(iris[1:4])
#' valley_tree(iris, "Species")$cluster_map
#' @export
valley_tree <- function(X, labels = NULL, linkage = NULL, alpha = 0.05, min_size = 10,
                        batch = NULL, metric = "euclidean", ignore = NULL, seed = 0,
                        n_threads = NULL, progress = "auto", assay.type = NULL,
                        use.dimred = NULL, dims = NULL, replicate = NULL, n_resamples = "auto",
                        BPPARAM = NULL) {
  with_warnings(run_call("valley_tree", own_arguments(), result_of("valley_tree")))
}
