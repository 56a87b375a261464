#' Assign new observations to a tree's clusters
#'
#' Sends each observation down the tree, which keeps a hyperplane for each split. Unless
#' `reject` is set, every observation reaches a cluster, however unlike them all it is.
#'
#' @param object A result of [valley_tree()] or [wci_tree()].
#' @param newdata Any container that the tree takes, on the same scale as its data. Features
#'   are matched by name where both have names, and other columns are then passed over. For a
#'   tree of distances, a matrix of each new observation's distance to each of the tree's.
#'   One observation may be a vector.
#' @param type `"label"` gives numbers as in the tree's `labels`, and `"name"` a factor as
#'   [annotate_clusters()] writes it. `"typicality"` runs from 0 to 1: it is the share of the tree's
#'   own held-out observations that lie at least as far from their clusters. A low value marks an
#'   observation unlike any cluster, but a new type that lies near an old one can have a high one.
#' @param reject Observations whose typicality is below this get `NA`. About this share of those of
#'   known types is rejected too.
#' @param batch If the tree had batches, each new observation's or one for all, which must
#'   be among them.
#' @param n_threads `NULL` uses every core.
#' @param assay.type,use.dimred,reduction,dims By default, those that the tree was grown on. After
#'   Seurat's `MapQuery()`, pass `reduction = "ref.pca"`.
#' @param ... Not used.
#' @returns A vector with an entry for each observation.
#' @examples
#' tree <- valley_tree(iris[c(TRUE, FALSE), ], "Species")
#' table(predict(tree, iris, type = "name"), iris$Species)
#' @export
predict.valley_tree <- function(object, newdata, type = "label", batch = NULL, n_threads = NULL,
                                assay.type = NULL, use.dimred = NULL, dims = NULL, ...,
                                reject = 0, reduction = NULL) {
  if (...length() > 0) abort("predict has no argument ", toString(c(...names(), "there")[1]))
  if (!isTRUE(type %in% c("label", "name", "typicality"))) {
    abort("type must be \"label\", \"name\" or \"typicality\", got ", quoted(type))
  }
  if (missing(newdata) && (type == "typicality" || !isTRUE(reject == 0))) {
    abort("typicality and reject are for new observations; pass them as newdata")
  }
  found <- list(labels = object$labels)
  if (!missing(newdata)) {
    part <- list(assay.type = assay.type, use.dimred = one_reduction(use.dimred, reduction))
    has_parts <- is_a(newdata, c("SummarizedExperiment", "ExpressionSet", "Seurat"))
    if (has_parts && is.null(unlist(part))) part <- object$read_from
    options <- list(
      n_threads = n_threads, dims = dims, reject = reject, typicality = type == "typicality"
    )
    found <- with_warnings(send_down(object, newdata, batch, part, options))
  }
  switch(type,
    label = found$labels, name = name_clusters(found$labels, object), typicality = found$typicality
  )
}

#' @rdname predict.valley_tree
#' @export
predict.wci_tree <- predict.valley_tree

send_down <- function(tree, X, batch, part, options) {
  classifier <- tree$classifier
  if (is_a(X, "dist") && !is.null(classifier) && classifier$metric != "precomputed") {
    abort("newdata is a dist, but the tree was grown on features")
  }
  X <- as_rows(X, max(classifier$n_features, classifier$n_columns, 0))
  # dims counts among all of the features, so none may be passed over.
  others <- set_aside_in(X, tree)
  if (is.null(options$dims)) others <- other_columns(X, classifier$feature_names)
  batches <- new_batches(batch, X, classifier$batch_names)
  place <- function(data) {
    batches <- lapply(batches, one_for_all, data$n)
    coded <- encode_batches(batches, data)
    data$doubts <- c(data$doubts, coded$doubts)
    origin <- list(classifier = classifier, source = data$source, loadings = data$loadings)
    found <- ask("predict", c(options, coded$options, origin), data)
    values <- lapply(Filter(length, found[c("labels", "typicality")]), `names<-`, data$row_names)
    c(values, list(warnings = doubts_of(found, data)))
  }
  columns <- c(batches, others)
  with_data(X, columns, part$assay.type, part$use.dimred, copy_only, place)
}

# Does as batch_columns(), but takes the tree's own batches for values and not for columns.
new_batches <- function(batch, X, known) {
  if (!is.character(batch) || !all(as_utf8(batch) %in% known)) return(batch_columns(batch))
  if (is.list(X) && any(batch %in% names(X))) batch_columns(batch) else list(factor(batch))
}

one_for_all <- function(batch, n) {
  is_one_value <- is.atomic(batch) && length(batch) == 1 && !is_column_name(batch)
  if (is_one_value) rep(unname(batch), n) else batch
}

# Returns one observation's vector as a matrix of one row, and anything else as it is. With one
# feature, a longer vector could as well be that many observations.
as_rows <- function(X, n_features) {
  is_vector <- is.numeric(X) && is.null(dim(X)) && !is.object(X)
  if (is_vector && (n_features > 1 || length(X) == 1)) t(X) else X
}

# Returns a table's columns that the tree did not read, such as its labels.
other_columns <- function(X, features) {
  if (!is_a(X, c("data.frame", "DataFrame", "ArrowTabular"))) return(NULL)
  # An Arrow column of lists gives the features name[0], name[1] and so on.
  is_known <- as_utf8(names(X)) %in% c(features, sub("\\[[0-9]+\\]$", "", features))
  if (any(is_known)) names(X)[!is_known]
}
