#' The weighted cluster index
#'
#' The within-cluster sum of squares over the total, with each cluster's sums weighted
#' by its size to the power `-g`.
#'
#' @inheritParams wci_sigclust
#' @param labels A vector with two distinct values, or the name of such a column.
#' @param g One exponent, from 0 to 1.
#' @returns A number from 0, the strongest split, to 1.
#' @examples
#' wci(iris[1:4], iris$Species == "setosa")
#' @export
wci <- function(X, labels, g = 0.5, n_threads = NULL, assay.type = NULL, use.dimred = NULL,
                batch = NULL, metric = "euclidean", ignore = NULL, dims = NULL, reduction = NULL) {
  if (is.null(labels)) abort("wci needs labels; to search for them, use wci_cluster", kind = "type")
  finish <- function(found, given, data) list(found$statistic, warnings = doubts_of(found, data))
  with_warnings(run_call("wci", own_arguments(), finish))[[1]]
}

#' Find the split with the lowest weighted cluster index
#'
#' Nothing is random and nothing is tested.
#'
#' @inheritParams wci_sigclust
#' @param g One exponent, from 0 to 1.
#' @param refine Whether to improve the search by moving rows.
#' @returns A list of class `wci_cluster`: `labels` (1 for the larger cluster), `statistic`,
#'   `g`, `cluster_sizes` and `scores`, and each cut along each component in `cut_positions`
#'   and `cut_statistics` (one row for each component; `NA` where two scores tie).
#' @examples
#' found <- wci_cluster(iris[1:4])
#' table(found$labels, iris$Species)
#' @export
wci_cluster <- function(X, g = 0.5, n_components = 3, refine = TRUE, n_threads = NULL,
                        assay.type = NULL, use.dimred = NULL, batch = NULL, metric = "euclidean",
                        dims = NULL, reduction = NULL) {
  with_warnings(run_call("cluster", own_arguments(), result_of("wci_cluster")))
}
