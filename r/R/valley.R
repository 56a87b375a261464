#' Test whether a valley separates two groups
#'
#' Asks whether a stretch of low density lies between the groups. It takes skew or heavy tails for
#' clusters far less often than [wci_sigclust()] does, and it sees a subtype on a minor component.
#' It misses groups that touch. The labels may have been chosen from the data in any way.
#'
#' @inheritParams wci_sigclust
#' @inheritSection wci_sigclust Fields of every result
#' @param seed It smooths tied values and samples observations. No null data is simulated, so its
#'   default is fixed.
#' @param n_threads `NULL` uses every core.
#' @returns A list of class `valley_test`.
#' \describe{
#'   \item{p_value, log10_p_value}{A search that finds nothing gives 1, and its best attempt.}
#'   \item{labels, cluster_sizes, searched}{Given labels as given, or the split found with 1
#'     for its larger cluster; the sizes, larger first; and whether it was found.}
#'   \item{separation}{The effect size, which is the distance between the groups' medians in their
#'     own robust deviations. One Gaussian cut in half gives about 2.3.}
#'   \item{n_components}{The principal components used.}
#'   \item{projection}{Each observation's score on the discriminant fitted without it.}
#'   \item{gap}{The valley's ends among those scores. Both are 0 if there is none.}
#'   \item{route}{What the p-value assumes. `"valley"`: the gap is sparser than both of its
#'     sides. `"tail"`: the smaller group lies further out than a t(4) tail would reach. `NA` if
#'     there is no gap.}
#'   \item{method_version}{It rises whenever the same input can give another p-value.}
#' }
#' @examples
#' valley_test(iris[1:4])
#' valley_test(iris, "Species", ignore = "setosa")
#' @export
valley_test <- function(X, labels = NULL, batch = NULL, metric = "euclidean", ignore = NULL,
                        seed = 0, n_threads = NULL, assay.type = NULL, use.dimred = NULL,
                        dims = NULL, replicate = NULL, reduction = NULL) {
  with_warnings(run_call("valley", own_arguments(), result_of("valley_test")))
}

#' Find the clusters that valleys separate
#'
#' Splits from the root of a tree down for as long as [valley_test()] finds a valley. With
#' `labels`, such as Seurat's clusters, it merges those that no valley separates. A large matrix,
#' sparse or dense, is read in place.
#'
#' @inheritParams valley_test
#' @inheritParams wci_tree
#' @inheritSection wci_sigclust Fields of every result
#' @param labels Any number of clusters, as a vector or the name of a column of `X` or of its
#'   sample data. They stay whole, and those that no valley separates are merged. With neither
#'   `labels` nor `linkage`, the tree searches for its splits.
#' @param alpha The level that the nodes share. A node splits if its p-value is at most its share.
#'   Of `c` given clusters, a node that holds `k` gets `(k - 1) / (c - 1)`. In a search, half of a
#'   node's share goes to its two sides evenly and half by size. This limits the chance of any
#'   false split only as far as the valley test's assumptions hold.
#' @param n_resamples The number of trees that are grown on nine tenths of the observations, to
#'   give each cluster its `support`. `"auto"` is 20 for data small enough that they take seconds,
#'   and otherwise 0.
#' @param BPPARAM A `BiocParallelParam` whose workers grow those trees, with the same result. Each
#'   worker is sent the data once.
#' @returns A list of class `valley_tree`. [`tidy(tree, "clusters")`][gowci-broom] describes each
#'   cluster.
#' \describe{
#'   \item{labels, n_clusters}{Each observation's cluster, from 1 for the largest, or `NA`
#'     if it was left out.}
#'   \item{support, n_resamples}{How well each cluster came back in the resamples, from 0 to 1.
#'     Below 0.75 it is fragile. Without resamples it is `NaN`.}
#'   \item{cluster_names}{Each cluster's name: the given clusters that it holds, or its number.}
#'   \item{cluster_map}{The final cluster of each given one.}
#'   \item{nodes}{A data frame with a row for each node reached, depth first. A node splits
#'     if its `p_value` is at most its `threshold`. `route` names the p-value's assumption,
#'     `separation` is its effect size, and a `note` says why a node that is not significant may
#'     still hold two clusters.}
#'   \item{outliers}{The observations that stand alone. Each stays in its nearest cluster.}
#'   \item{method_version}{It rises whenever the same input can give another p-value.}
#' }
#' @examples
#' valley_tree(iris[1:4])
#' valley_tree(iris, "Species")$cluster_map
#' @export
valley_tree <- function(X, labels = NULL, linkage = NULL, alpha = 0.05, min_size = 10,
                        batch = NULL, metric = "euclidean", ignore = NULL, seed = 0,
                        n_threads = NULL, progress = "auto", assay.type = NULL,
                        use.dimred = NULL, dims = NULL, replicate = NULL, n_resamples = "auto",
                        BPPARAM = NULL, reduction = NULL) {
  with_warnings(run_call("valley_tree", own_arguments(), result_of("valley_tree")))
}
