#' Results for broom
#'
#' With broom or generics loaded, results have these methods. Columns are named in broom's way,
#' as in `p.value`, and the tables are tibbles if that package is installed.
#'
#' * `tidy(x)` has a row for each `g` of a test, labeling of a comparison, node of a tree, pair
#'   of [compare_clusters()] and cluster of a clustering, and one for a valley test.
#' * `tidy(tree, "clusters")` has a row for each final cluster: its `name`, its `size`, the given
#'   clusters that are its `members`, and its `support`, which is `fragile` below 0.75. `nearest`
#'   is the cluster whose mean is nearest, and `node` the split that parts the two, with that
#'   split's p-value, `route` and `separation`. A `note` says why it may still hold two clusters.
#' * `glance(x)` has one row.
#' * `augment(x, data)` adds the factor `.cluster` to a data frame or matrix, as
#'   [annotate_clusters()] names it. Without `data` it gives the scores that the result holds.
#'   For a tree, `augment(x, newdata = )` predicts, and takes the arguments of
#'   [predict.valley_tree()].
#'
#' @examples
#' if (requireNamespace("generics", quietly = TRUE)) {
#'   tree <- valley_tree(iris, "Species")
#'   print(generics::tidy(tree, "clusters"))
#'   head(generics::augment(tree, iris))
#' }
#' @name gowci-broom
#' @evalNamespace broom_methods()
NULL

# The directives that register the methods once generics is loaded.
broom_methods <- function() {
  classes <- c("wci_sigclust", "wci_comparison", "wci_cluster", "wci_tree", "valley_pairs",
               "valley_test", "valley_tree")
  verbs <- rep(c("augment", "glance", "tidy"), each = length(classes))
  sprintf("S3method(generics::%s,%s,%s_result)", verbs, classes, verbs)
}

as_tidy <- function(table, rename = TRUE) {
  if (rename) names(table) <- chartr("_", ".", names(table))
  if (!requireNamespace("tibble", quietly = TRUE)) return(table)
  has_names <- .row_names_info(table) > 0 && !rename
  tibble::as_tibble(table, rownames = if (has_names) ".rownames", .name_repair = "minimal")
}

tidy_result <- function(x, what = "nodes", ...) {
  if (identical(what, "clusters") && !inherits(x, "wci_cluster")) {
    return(as_tidy(clusters_table(x)))
  }
  if (inherits(x, c("wci_tree", "valley_tree")) && !identical(what, "nodes")) {
    abort("a tree has the tables \"nodes\" and \"clusters\", got ", quoted(what))
  }
  if (inherits(x, "wci_cluster")) return(as_tidy(data.frame(cluster = 1:2, size = x$cluster_sizes)))
  as_tidy(if (inherits(x, "valley_test")) summary(x) else as.data.frame(x))
}

glance_result <- function(x, ...) {
  if (inherits(x, "wci_comparison")) {
    shared <- data.frame(n_labelings = length(x), x[[1]][c("null", "n_sim", "seed")])
    return(as_tidy(cbind(shared, nobs = sum(x[[1]]$cluster_sizes))))
  }
  if (inherits(x, "valley_pairs")) {
    return(as_tidy(data.frame(n_clusters = length(x$clusters), x[c("alpha", "seed")])))
  }
  headline <- if (!is.null(x$nodes)) {
    data.frame(x[c("n_clusters", "alpha", "seed")], p_value = x$nodes$p_value[1])
  } else if (inherits(x, "wci_cluster")) {
    data.frame(x[c("g", "statistic")])
  } else {
    summary(x)
  }
  as_tidy(cbind(headline, nobs = sum(!is.na(named_labels(x)))))
}

augment_result <- function(x, data = NULL, newdata = NULL, ...) {
  if (inherits(x, "wci_comparison")) {
    abort("a comparison has several labelings; augment one of them, such as x[[1]]", kind = "type")
  }
  if (!is_result(x)) abort("compare_clusters gives no labels to add; use tidy()", kind = "type")
  if (!is.null(newdata)) {
    if (is.null(x$nodes)) abort("only a tree can place newdata; pass the tested rows as data")
    table <- as_table(newdata)
    table$.cluster <- unname(predict(x, newdata, type = "name", ...))
    return(as_tidy(table, rename = FALSE))
  }
  if (is.null(data)) data <- if (is.null(x$scores)) cbind(projection = x$projection) else x$scores
  table <- as_table(data)
  table$.cluster <- labels_for(x, row_names_of(data), nrow(data), data)
  as_tidy(table, rename = FALSE)
}

as_table <- function(data) {
  if (is.data.frame(data) || is.matrix(data) || is_a(data, "DataFrame")) return(as.data.frame(data))
  abort("augment takes a data frame or matrix, got ", class(data)[1], "; for other containers ",
        "use annotate_clusters() or predict()", kind = "type")
}
