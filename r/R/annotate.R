#' Write clusters into a container
#'
#' Adds a result's clusters as a factor. Given clusters keep their names and order, merged ones
#' are named like `"CD4 T + CD8 T"`, and observations that were left out are `NA`.
#'
#' Observations are matched by name where both have names, so the result may be of a subset. A
#' data frame may have been sorted or filtered since it was tested.
#'
#' @param data A Seurat object, `SummarizedExperiment`, `ExpressionSet`, limma or edgeR list,
#'   or data frame.
#' @param result A tree, a test of one split, or a result of [wci_cluster()].
#' @param key The name of the column, which replaces any of that name.
#' @returns `data` with the column. The result's table goes under `key` in the `Misc()` of a
#'   Seurat object, the `metadata()` of a `SummarizedExperiment` or the `notes()` of an
#'   `ExpressionSet`. A tree's table of clusters, with their support, goes beside it under `key`
#'   followed by `"_clusters"`.
#' @examples
#' flowers <- annotate_clusters(iris, valley_tree(iris, "Species"), "merged")
#' table(flowers$merged)
#' @export
annotate_clusters <- function(data, result, key = "gowci") {
  if (!is_result(result)) {
    abort("result must be a tree, a test of one split or a clustering from gowci, got ",
          class(result)[1], kind = "type")
  }
  if (!is_column_name(key) || key %in% c(NA, "")) abort("key must be one name, got ", quoted(key))
  writers <- list(
    Seurat = into_seurat, SummarizedExperiment = into_experiment, ExpressionSet = into_set,
    EList = into_limma, MAList = into_limma, DGEList = into_limma,
    data.frame = into_table, DataFrame = into_table
  )
  for (class in names(writers)) {
    if (is_a(data, class)) return(writers[[class]](data, result, key))
  }
  abort("data must be a Seurat object, a Bioconductor container or a data frame, got ",
        class(data)[1], kind = "type")
}

into_seurat <- function(data, result, key) {
  need_package("SeuratObject")
  if (key %in% names(data)) abort("key '", key, "' names an assay or reduction; choose another")
  cells <- rownames(data[[]])
  data[[key]] <- stats::setNames(labels_for(result, cells, length(cells)), cells)
  methods::slot(data, "misc") <- with_tables(methods::slot(data, "misc"), result, key)
  data
}

into_experiment <- function(data, result, key) {
  SummarizedExperiment::colData(data)[[key]] <- labels_for(result, colnames(data), ncol(data))
  methods::slot(data, "metadata") <- with_tables(methods::slot(data, "metadata"), result, key)
  data
}

into_set <- function(data, result, key) {
  data[[key]] <- labels_for(result, Biobase::sampleNames(data), ncol(data))
  Biobase::notes(data) <- with_tables(Biobase::notes(data), result, key)
  data
}

into_limma <- function(data, result, key) {
  part <- if (is_a(data, "DGEList")) "samples" else "targets"
  if (is.null(data[[part]])) data[[part]] <- data.frame(row.names = seq_len(ncol(data)))
  data[[part]][[key]] <- labels_for(result, colnames(data), ncol(data))
  data
}

into_table <- function(data, result, key) {
  data[[key]] <- labels_for(result, row_names_of(data), nrow(data), data)
  data
}

is_result <- function(x) {
  inherits(x, c("wci_tree", "valley_tree", "wci_sigclust", "valley_test", "wci_cluster"))
}

# Names a tree's cluster numbers after the given clusters that each holds.
name_clusters <- function(labels, tree) {
  order <- if (is.null(tree$cluster_map)) seq_len(tree$n_clusters) else unique(tree$cluster_map)
  factor(labels, order, cluster_names(tree)[order])
}

cluster_names <- function(tree) present("clusters", tree)$name

# Returns what a container keeps of a result, by key.
stored_tables <- function(result, key) {
  tables <- list(as.data.frame(result), if (!is.null(result$nodes)) clusters_table(result))
  Filter(Negate(is.null), stats::setNames(tables, paste0(key, c("", "_clusters"))))
}

# Also drops a table of clusters that an earlier result left under the key.
with_tables <- function(store, result, key) {
  store[[paste0(key, "_clusters")]] <- NULL
  tables <- stored_tables(result, key)
  store[names(tables)] <- tables
  store
}

named_labels <- function(result) {
  if (!is.null(result$nodes)) return(name_clusters(result$labels, result))
  position <- if (is.null(result$scores)) result$projection else result$scores[, 1]
  coded <- encode_labels(unname(result$labels), NULL)
  used <- sort(unique(coded$codes[!is.na(position)]))
  stats::setNames(factor(coded$codes, used, coded$names[used]), names(result$labels))
}

# Returns the result's named labels for the n observations of a container.
labels_for <- function(result, rows, n, table = NULL) {
  found <- result_for_rows(result, n, rows, table)
  with_warnings(list(labels = found$values, warnings = found$doubts))$labels
}
