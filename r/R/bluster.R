#' Use the tree with bluster
#'
#' Makes a `BlusterParam` for `bluster::clusterRows()`, and so for functions such as
#' `scran::clusterCells()`.
#'
#' @param clusterer Another `BlusterParam`, whose clusters are merged where the data does
#'   not tell them apart. `NULL` splits top down.
#' @param ... Arguments for [wci_tree()] or [valley_tree()], such as `alpha`, `batch`, `metric`
#'   and `ignore`. Each is a slot, so `param[["alpha"]]` gets or sets it, and
#'   `bluster::clusterSweep()` can vary it. The slot `arguments` lists those that were given.
#' @returns A `WCITreeParam` or `ValleyTreeParam`. With it `clusterRows()` returns a factor, or
#'   for `full = TRUE` a list of `clusters` and of `objects` that holds the `tree`.
#' @examples
#' if (requireNamespace("bluster", quietly = TRUE)) {
#'   set.seed(1)
#'   x <- as.matrix(iris[1:4])
#'   table(bluster::clusterRows(x, WCITreeParam(bluster::KmeansParam(5))), iris$Species)
#'   bluster::clusterSweep(x, ValleyTreeParam(), alpha = c(0.01, 0.05))$clusters
#' }
#' @export
WCITreeParam <- function(clusterer = NULL, ...) new_param("WCITreeParam", clusterer, list(...))

#' @rdname WCITreeParam
#' @export
ValleyTreeParam <- function(clusterer = NULL, ...) {
  new_param("ValleyTreeParam", clusterer, list(...))
}

tree_functions <- c(WCITreeParam = "wci_tree", ValleyTreeParam = "valley_tree")

default_settings <- function(class) {
  arguments <- formals(tree_functions[[class]])
  settings <- lapply(arguments[setdiff(names(arguments), c("X", "labels"))], eval)
  # A clusterer gives only labels unless it is asked, so it spends no time on their support.
  if (class == "ValleyTreeParam") settings$n_resamples <- 0
  settings
}

new_param <- function(class, clusterer, arguments) {
  need_package("bluster")
  check_param(class, clusterer, arguments)
  settings <- replace(default_settings(class), names(arguments), arguments)
  # Holding the namespace makes a worker load gowci as it reads the object, before any dispatch.
  slots <- list(clusterer = clusterer, arguments = arguments, initial = settings, home = topenv())
  do.call(package_state[[class]], c(slots, settings), quote = TRUE)
}

check_param <- function(class, clusterer, arguments) {
  if (!is.null(clusterer) && !methods::is(clusterer, "BlusterParam")) {
    abort("clusterer must be a BlusterParam or NULL, got ", class(clusterer)[1], kind = "type")
  }
  known <- names(default_settings(class))
  if (length(intersect(names(arguments), known)) < length(arguments)) {
    abort("the other arguments must be named arguments of ", tree_functions[[class]], ": ",
          toString(known))
  }
}

# A setting can be changed in `arguments` or in its own slot, which `initial` tells apart. An
# object that an earlier version saved has only the first.
settings_of <- function(param) {
  settings <- replace(default_settings(class(param)), names(param@arguments), param@arguments)
  for (name in if (methods::.hasSlot(param, "initial")) names(param@initial)) {
    value <- methods::slot(param, name)
    if (!identical(value, param@initial[[name]])) settings[name] <- list(value)
  }
  settings
}

get_setting <- function(x, i, j, ...) {
  settings <- settings_of(x)
  if (i %in% names(settings)) settings[[i]] else methods::slot(x, i)
}

set_setting <- function(x, i, j, ..., value) {
  if (i %in% c("clusterer", "arguments")) {
    methods::slot(x, i) <- value
  } else {
    x@arguments[i] <- list(value)
  }
  check_param(class(x), x@clusterer, x@arguments)
  methods::slot(x, i, check = FALSE) <- value
  x
}

show_param <- function(object) {
  describe <- function(value) {
    if (is.atomic(value) && length(value) <= 5) return(toString(value))
    paste0(class(value)[1], if (is.atomic(value)) paste(" of length", length(value)))
  }
  settings <- Filter(Negate(is.null), settings_of(object))
  values <- c(class = class(object), vapply(settings, describe, ""))
  writeLines(paste0(names(values), ": ", values))
  if (!is.null(object@clusterer)) {
    inner <- utils::capture.output(methods::show(object@clusterer))
    writeLines(c("clusterer:", paste0("  ", inner)))
  }
}

cluster_rows <- function(x, BLUSPARAM, full = FALSE) {
  settings <- settings_of(BLUSPARAM)
  labels <- if (!is.null(BLUSPARAM@clusterer)) {
    groups <- c(batch_columns(settings$batch), batch_columns(settings$replicate))
    is_batch <- colnames(x) %in% Filter(is_column_name, groups)
    features <- if (any(is_batch)) x[, !is_batch, drop = FALSE] else x
    if (!is.null(settings$dims)) {
      chosen <- ask("columns", list(n_columns = ncol(features), options = settings["dims"]))
      features <- features[, chosen$dims, drop = FALSE]
    }
    structure(unname(bluster::clusterRows(features, BLUSPARAM@clusterer)), from_clusterer = TRUE)
  }
  grow <- get(tree_functions[[class(BLUSPARAM)]])
  tree <- do.call(function(...) grow(x, labels, ...), settings)
  clusters <- factor(tree$labels)
  if (full) list(clusters = clusters, objects = list(tree = tree)) else clusters
}

# bluster is optional, so the class can exist only once that is loaded. By then this
# namespace may be sealed, so the definitions go elsewhere.
register_bluster <- function(...) {
  home <- new.env(parent = asNamespace("bluster"))
  methods::setPackageName("gowci", home)
  for (class in names(tree_functions)) {
    settings <- lapply(default_settings(class), function(default) "ANY")
    package_state[[class]] <- methods::setClass(
      class, contains = "BlusterParam", where = home,
      slots = c(list(clusterer = "ANY", arguments = "list", initial = "list", home = "ANY"),
                settings)
    )
    methods::setMethod(bluster::clusterRows, c("ANY", class), cluster_rows, where = home)
    methods::setMethod("show", class, show_param, where = home)
    methods::setMethod("[[", class, get_setting, where = home)
    methods::setMethod("[[<-", class, set_setting, where = home)
  }
}
