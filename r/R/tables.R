#' Results as tables
#'
#' `as.data.frame()` gives a row for each `g` of a test, each labeling of a comparison,
#' each observation of a clustering or valley test, and each node of a tree. `summary()` gives the
#' headline of a test as one row, and a row for each final cluster of a tree.
#'
#' A test's z-score and p-value are those of `tested_statistic`, which is the split's own index
#' unless given labels beat the search. In a tree's summary, `outcome` and `adjusted_p_value` say
#' why the cluster was not split further, and `parent_adjusted_p_value` is that of the split which
#' made it.
#'
#' @param x,object A result.
#' @param ... Ignored.
#' @returns A data frame.
#' @examples
#' result <- wci_sigclust(iris[1:4], seed = 1)
#' as.data.frame(result)
#' summary(result)
#' @name gowci-tables
NULL

#' @rdname gowci-tables
#' @export
as.data.frame.wci_sigclust <- function(x, ...) {
  data.frame(
    g = x$gs, statistic = x$statistics, null_mean = x$null_means, null_sd = x$null_sds,
    z_score = x$z_scores, p_value = x$p_values, tested_statistic = x$tested_statistics
  )
}

#' @rdname gowci-tables
#' @export
summary.wci_sigclust <- function(object, ...) {
  data.frame(
    larger_size = object$cluster_sizes[1], smaller_size = object$cluster_sizes[2],
    object[c("g", "statistic", "z_score", "p_value", "null", "n_sim", "seed")],
    valley_p_value = c(object[["valley"]]$p_value, NA)[1],
    verdict = c(object$verdict, NA_character_)[1]
  )
}

#' @rdname gowci-tables
#' @export
as.data.frame.wci_comparison <- function(x, ...) {
  data.frame(labeling = names(x), do.call(rbind, unname(lapply(x, summary))))
}

#' @rdname gowci-tables
#' @export
summary.wci_comparison <- function(object, ...) as.data.frame(object)

#' @rdname gowci-tables
#' @export
as.data.frame.wci_cluster <- function(x, ...) data.frame(label = unname(x$labels), x$scores)

#' @rdname gowci-tables
#' @export
as.data.frame.wci_tree <- function(x, ...) x$nodes

#' @rdname gowci-tables
#' @export
summary.wci_tree <- function(object, ...) {
  leaves <- object$nodes[match(seq_len(object$n_clusters), object$nodes$cluster), ]
  data.frame(
    leaves[c("cluster", "size", "outcome", "adjusted_p_value")],
    clusters_table(object)[c("name", "support")],
    parent_adjusted_p_value = object$nodes$adjusted_p_value[leaves$parent], row.names = NULL
  )
}

clusters_table <- function(tree) data.frame(present("clusters", tree))

#' @rdname gowci-tables
#' @export
as.data.frame.valley_test <- function(x, ...) {
  data.frame(label = unname(x$labels), projection = x$projection)
}

#' @rdname gowci-tables
#' @export
summary.valley_test <- function(object, ...) {
  data.frame(
    larger_size = object$cluster_sizes[1], smaller_size = object$cluster_sizes[2],
    object[c("n_components", "p_value", "log10_p_value")],
    separation = c(object$separation, NA_real_)[1]
  )
}

#' @rdname gowci-tables
#' @export
as.data.frame.valley_tree <- as.data.frame.wci_tree

#' @rdname gowci-tables
#' @export
summary.valley_tree <- summary.wci_tree
