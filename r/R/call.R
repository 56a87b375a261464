# From a public function's arguments to the library's fields.

# Returns the calling function's arguments. Any code in them that draws random numbers
# runs now, before the seed is drawn.
own_arguments <- function() {
  sapply(names(formals(sys.function(sys.parent()))), get, parent.frame(), simplify = FALSE)
}

# Makes the call. `set_aside` names more columns that are not features.
run_call <- function(name, given, finish, set_aside = NULL) {
  given["use.dimred"] <- list(one_reduction(given$use.dimred, given$reduction))
  options <- library_options(given)
  labelings <- if (is.null(given$labelings)) list(given[["labels"]]) else given$labelings
  batches <- batch_columns(given$batch)
  replicates <- batch_columns(given$replicate)
  what <- if (is.null(names(labelings))) "labels" else sprintf("labeling '%s'", names(labelings))
  is_dense <- name %in% c("sigclust", "tree", "cluster", "wci")
  needs <- if (is_dense) options else copy_only
  columns <- c(labelings, batches, replicates, set_aside)
  with_data(given$X, columns, given$assay.type, given$use.dimred, needs, function(data) {
    encoded <- if (name == "markers" && is_result(labelings[[1]])) {
      list(encode_result(labelings[[1]], data, given$node))
    } else {
      unname(Map(encode_labels, labelings, list(data), what))
    }
    parts <- list(
      encode_batches(batches, data), encode_batches(replicates, data, "replicate"),
      encode_linkage(given$linkage, data, !is.null(encoded[[1]]))
    )
    data$doubts <- c(data$doubts, unlist(lapply(c(encoded, parts), `[[`, "doubts")))
    data$read_from <- given[c("assay.type", "use.dimred")]
    options <- c(
      utils::modifyList(options, data_options(data, options$metric)),
      labels_options(encoded, names(labelings), name), do.call(c, lapply(parts, `[[`, "options"))
    )
    progress <- if ("progress" %in% names(given)) given$progress else FALSE
    finish(ask(name, options, data, progress, given$BPPARAM), encoded, data)
  })
}

one_reduction <- function(use_dimred, reduction) {
  if (is.null(reduction)) return(use_dimred)
  if (!is.null(use_dimred)) abort("give use.dimred or reduction, not both; they mean the same")
  reduction
}

# For the calls that work out their own need of memory.
copy_only <- list(copy_only = TRUE)

# Whatever R does not use itself goes to the library by name.
library_options <- function(given) {
  own <- c(
    "X", "labels", "labelings", "linkage", "batch", "replicate", "ignore", "node", "progress",
    "BPPARAM", "assay.type", "use.dimred", "reduction"
  )
  options <- given[setdiff(names(given), own)]
  if ("seed" %in% names(options) && is.null(options$seed)) {
    options$seed <- sample.int(.Machine$integer.max, 1)
  }
  options$n_workers <- worker_count(given$BPPARAM)
  options$ignore_names <- unlist(lapply(given$ignore, label_names), use.names = FALSE)
  options$from_clusterer <- attr(given[["labels"]], "from_clusterer")
  options
}

# Returns a result's clusters, or the sides of one of its nodes, as labels. It leaves out the rows
# for which it has none.
encode_result <- function(result, data, node) {
  found <- result_for_rows(result, data$n, data$row_names, data$table)
  if (!is.null(node)) {
    parted <- present("sides", result, node = node)
    side <- parted$sides[match(found$values, cluster_names(result))]
    found$values <- factor(side, 1:2, parted$names)
  }
  encoded <- encode_labels(found$values, data)
  c(encoded, list(doubts = found$doubts, left_out = encoded$missing))
}

data_options <- function(data, metric) {
  if (isTRUE(data$is_distance) && !isTRUE(metric %in% c("euclidean", "precomputed"))) {
    abort("X is a dist, which holds its distances already, but metric is ", quoted(metric))
  }
  list(
    metric = if (isTRUE(data$is_distance)) "precomputed" else metric,
    source = data$source, loadings = data$loadings,
    row_names = as.character(utils::head(data$row_names, 200))
  )
}

# All labelings share one list of names, each with a range of codes of its own.
labels_options <- function(encoded, labeling_names, call) {
  names <- lapply(encoded, `[[`, "names")
  offsets <- cumsum(c(0L, lengths(names)))
  sent <- lapply(seq_along(encoded), function(k) {
    codes <- if (!is.null(encoded[[k]])) encoded[[k]]$codes + offsets[k]
    list(labels = codes, name = labeling_names[k])
  })
  labels <- if (call == "sigclust") list(labelings = sent) else Filter(Negate(is.null), sent[[1]])
  missing <- lapply(seq_along(encoded), function(k) encoded[[k]]$missing + offsets[k])
  shared <- list(label_names = unlist(names), missing_labels = unlist(missing))
  c(labels, shared, list(ignore = encoded[[1]]$left_out))
}

# Makes one of the library's calls by name, and returns its result.
ask <- function(name, arguments, data = list(), progress = FALSE, BPPARAM = NULL) {
  unit <- switch(name, valley_tree = "rows", pairs = "tests", "draws")
  run_job(
    .Call(c_call_start, name, max(0, data$handle), row_major(arguments)),
    function(job) checked(.Call(c_call_get, job), data), progress_bar(progress, unit), BPPARAM,
    arguments$n_threads
  )
}

row_major <- function(x) {
  if (is.list(x)) return(lapply(x, row_major))
  if (is.factor(x) || is.character(x)) as_utf8(as.character(x)) else if (is.matrix(x)) t(x) else x
}
