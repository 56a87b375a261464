#' Test whether two clusters are really there
#'
#' Weighted SigClust compares a split of the rows with the best splits of draws from
#' one Gaussian. The weighting lets a tiny cluster count.
#'
#' @param X The data, which is never changed. Observations are the rows of a matrix
#'   (dense or sparse), data frame or `nanoarrow_array_stream`, and the columns of an
#'   `ExpressionSet`, `SummarizedExperiment`, `SingleCellExperiment` or Seurat object.
#' @param labels The split to test: a vector with two distinct values, or the name of a
#'   column of `X` (which is then not a feature) or of its sample data. A named vector
#'   is matched to the samples by name. `NULL` searches for the best split.
#' @param g How much the index favours small clusters, from 0 (conventional SigClust)
#'   to 1. The test takes several values and allows for choosing the best.
#' @param n_sim Null draws. The smallest possible p-value is `1 / (n_sim + 1)`.
#' @param null `"sample"`, `"soft"`, `"hard"` or `"rotation"`. `"auto"` is `"sample"` with
#'   more observations than features, and otherwise `"soft"`. `"rotation"` is exact and
#'   more powerful with many features, but also reacts sooner to heavy tails.
#' @param noise The background variance of `"soft"` and `"hard"`: `"auto"`, the published
#'   estimate `"mad"`, or a number.
#' @param n_components Principal components that the search sweeps, capped at the rank.
#' @param refine Whether to improve the search by moving rows, in the data and in every draw.
#' @param seed A whole number, or `NULL` to follow [set.seed()]. A seed gives the same
#'   result on any number of threads or workers, and in Python.
#' @param n_threads `NULL` uses every core, or one in each worker of `BPPARAM`.
#' @param progress `TRUE`, `FALSE`, or `"auto"` to show a bar after a second if someone
#'   is there to see it.
#' @param BPPARAM A `BiocParallelParam` whose workers make the draws. They receive the
#'   spectrum and options, never the data.
#' @param assay.type The assay to use: by default `"logcounts"` if present, else the first.
#' @param use.dimred,reduction A reduced dimension to use instead, of a `SingleCellExperiment` or a
#'   Seurat object. These are Bioconductor's and Seurat's words for the same thing.
#' @param batch Each observation's batch, given like `labels`. Every batch may have its own
#'   mean, so a batch effect is not taken for a cluster. With several columns, by name or as a
#'   data frame, each combination of their values is a batch.
#' @param metric `"euclidean"`, `"correlation"`, `"cosine"`, or `"precomputed"` if `X` is a
#'   square matrix of distances. A `dist` implies the last.
#' @param ignore Labels whose observations are left out. `NA` or `""` stands for a missing one.
#' @param dims Use only this many leading features, or those at these positions, such as the
#'   principal components that were clustered. One number is always a count.
#' @param replicate The sample that each observation measures, given like `batch`. A sample counts
#'   once, as the mean of its first few observations: as many as the fewest that any sample has, or
#'   fewer if they lie in many batches. All of them get its label, and the sizes in the result count
#'   samples.
#' @returns A list of class `wci_sigclust`, with [print()], [summary()],
#'   [as.data.frame()] and [plot()][plot.wci_sigclust] methods.
#' \describe{
#'   \item{p_value}{The p-value to report. It allows for the choice of `g`.}
#'   \item{g, z_score, statistic}{The `g` with the most negative z-score, and the index there.}
#'   \item{labels, cluster_sizes, searched}{Given labels as given, or the split found with 1
#'     for its larger cluster; the sizes, larger first; and whether it was found.}
#'   \item{gs, statistics, z_scores, p_values, null_means, null_sds}{One entry for each `g`.}
#'   \item{tested_statistics}{Behind z and p: the larger of the split's index and the
#'     search's best.}
#'   \item{null_statistics, null_sizes}{Each draw's index and smaller cluster size, with one
#'     column for each `g`.}
#'   \item{eigenvalues, null_eigenvalues}{Of the sample covariance and of the null.}
#'   \item{null, noise_variance, n_sim, n_components, refine}{What was used.}
#'   \item{scores}{The first two principal components.}
#'   \item{valley, verdict}{[valley_test()] of the same split. At the 5% level the verdict is
#'     `"separated"` if that is significant, else `"not_gaussian"` if `p_value` is, else
#'     `"no_evidence"`.}
#'   \item{splits, smaller_sizes, valley_p_values}{A search finds a split for each `g`: its
#'     labels, the size of its smaller cluster, and its valley test.}
#' }
#' @section Fields of every result:
#' \describe{
#'   \item{warnings}{Reasons for doubt, named by a stable code.}
#'   \item{seed}{Pass it as `seed` to repeat the run.}
#'   \item{truncated}{Whether the matrix was large, so that a valley call approximated its
#'     components.}
#'   \item{source, metric, n_features, n_batches, n_ignored}{What was read, and left out.}
#'   \item{n_samples, n_averaged}{With `replicate`, the samples, and the observations in each mean.}
#'   \item{n_unused_features}{The features that `dims` left out.}
#'   \item{numbered_rows, row_values, set_aside}{What [annotate_clusters()] and [markers()] need
#'     to know the rows again: whether `X` was a data frame without row names, a few of
#'     its columns, and the names of those that were labels or batches.}
#'   \item{non_euclidean_share}{The part of precomputed distances that had to be dropped.}
#' }
#' @examples
#' set.seed(1)
#' x <- matrix(rnorm(60 * 20), 60)
#' x[1:3, ] <- x[1:3, ] + 3
#' wci_sigclust(x)
#' wci_sigclust(x, labels = rep(c("rare", "common"), c(3, 57)), null = "rotation")
#' @export
wci_sigclust <- function(X, labels = NULL, g = c(0, 0.25, 0.5), n_sim = 1000, null = "auto",
                         noise = "auto", n_components = 3, refine = FALSE, seed = NULL,
                         n_threads = NULL, progress = "auto", BPPARAM = NULL,
                         assay.type = NULL, use.dimred = NULL, batch = NULL, metric = "euclidean",
                         ignore = NULL, dims = NULL, replicate = NULL, reduction = NULL) {
  with_warnings(run_call("sigclust", own_arguments(), test_results)[[1]])
}

#' Test several labelings against one set of draws
#'
#' The p-values hold jointly, and need no correction for the number of labelings. An
#' observation that `ignore` leaves out of one labeling is left out of all.
#'
#' @inheritParams wci_sigclust
#' @param labelings A named list of splits to test. A split is a vector with two distinct values,
#'   a column's name, or `NULL` to search.
#' @returns A list of class `wci_comparison`, with a result of [wci_sigclust()] for each name.
#' @examples
#' set.seed(1)
#' x <- matrix(rnorm(60 * 20), 60)
#' x[1:3, ] <- x[1:3, ] + 3
#' compare_labelings(x, list(rare = 1:60 <= 3, odd = 1:60 %% 2, best = NULL))
#' @export
compare_labelings <- function(X, labelings, g = c(0, 0.25, 0.5), n_sim = 1000, null = "auto",
                              noise = "auto", n_components = 3, refine = FALSE, seed = NULL,
                              n_threads = NULL, progress = "auto", BPPARAM = NULL,
                              assay.type = NULL, use.dimred = NULL, batch = NULL,
                              metric = "euclidean", ignore = NULL, dims = NULL, replicate = NULL,
                              reduction = NULL) {
  force(X)
  distinct_names <- setdiff(names(labelings), "")
  if (!is.list(labelings) || length(distinct_names) < max(1, length(labelings))) {
    abort("labelings must be a list with a distinct name for each labeling", kind = "type")
  }
  results <- run_call("sigclust", own_arguments(), test_results)
  with_warnings(structure(results, names = names(labelings), class = "wci_comparison"))
}

test_results <- function(found, given, data) {
  Map(new_result, found, "wci_sigclust", given, list(data), USE.NAMES = FALSE)
}
