#' Find how many clusters the data supports
#'
#' Tests a binary tree from the root down. A node of `m` out of `n` observations splits
#' if its parent did and its p-value is at most `alpha * m / n`, which controls the
#' family-wise error. With neither `labels` nor `linkage`, the tree grows from the
#' splits found.
#'
#' At a node with more than two given clusters and more observations than features,
#' `null = "auto"` means `"rotation"`.
#'
#' @inheritParams wci_sigclust
#' @inheritSection wci_sigclust Fields of every result
#' @param labels Any number of clusters, as a vector or the name of a column of `X` or of its
#'   sample data. Ward's method joins them into a tree, and those that the data does not tell
#'   apart are merged.
#' @param linkage A tree from [stats::hclust()] over the observations, or a dendrogram or
#'   one of its branches, or a `phylo`, tested as it is. With `labels` it is a tree over their
#'   clusters, matched by name or else in sorted order.
#' @param alpha The chance of splitting any node that is one Gaussian.
#' @param min_size The smallest node that is tested. A child may be smaller.
#' @param n_sim Draws for each node: more if its threshold needs them, and fewer once it
#'   cannot be met.
#' @returns A list of class `wci_tree`.
#' \describe{
#'   \item{labels, n_clusters}{Each observation's cluster, from 1 for the largest, or `NA`
#'     if it was left out.}
#'   \item{nodes}{A data frame with a row for each node reached, depth first. Its
#'     `adjusted_p_value` is `p_value` on the scale of `alpha` and no less than the parent's,
#'     `search_p_value` is for the best split found whichever was tested,
#'     `valley_p_value` is [valley_test()] of the node's split, and `outcome` says why it stopped.}
#'   \item{cluster_names}{Each cluster's name: the given clusters that it holds, or its number.}
#'   \item{cluster_map}{The final cluster of each given one.}
#'   \item{collapsed}{Whether the root was not significant.}
#'   \item{scores}{The first two principal components.}
#' }
#' @examples
#' set.seed(1)
#' x <- matrix(rnorm(100 * 5), 100)
#' x[1:30, 1] <- x[1:30, 1] + 12
#' x[97:100, 2] <- x[97:100, 2] + 12
#' wci_tree(x)
#' wci_tree(x, linkage = hclust(dist(x), "ward.D2"))$n_clusters
#' @export
wci_tree <- function(X, labels = NULL, linkage = NULL, alpha = 0.05, min_size = 10,
                     g = c(0, 0.25, 0.5), n_sim = 1000, null = "auto", noise = "auto",
                     n_components = 3, refine = TRUE, seed = NULL, n_threads = NULL,
                     progress = "auto", BPPARAM = NULL, assay.type = NULL, use.dimred = NULL,
                     batch = NULL, metric = "euclidean", ignore = NULL, dims = NULL,
                     replicate = NULL, reduction = NULL) {
  with_warnings(run_call("tree", own_arguments(), result_of("wci_tree")))
}
