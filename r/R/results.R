# The library's fields in R's conventions, and back. Saved results hold these fields, so
# none may be renamed, and methods must not rely on one added later.

format_version <- 4L

new_result <- function(fields, class, given, data) {
  if (!is.null(fields[["valley"]])) {
    fields$valley <- new_result(fields$valley, "valley_test", given, data)
  }
  if (!is.null(fields$nodes)) {
    fields$nodes <- data.frame(fields$nodes)
    map <- if (!is.null(given)) {
      stats::setNames(fields$given_clusters, given$names[fields$given_labels])
    }
    names(fields)[names(fields) == "given_clusters"] <- "cluster_map"
    fields["cluster_map"] <- list(map)
    fields$given_labels <- NULL
    fields$read_from <- data$read_from
  } else if (!is.null(given)) {
    fields$labels <- given$values
  }
  for (field in intersect(c("labels", "projection"), names(fields))) {
    if (!is.null(data$row_names)) names(fields[[field]]) <- data$row_names
  }
  if (!is.null(fields$scores)) dimnames(fields$scores) <- list(data$row_names, c("PC1", "PC2"))
  fields$warnings <- doubts_of(fields, data)
  origin <- list(
    numbered_rows = isTRUE(data$is_numbered),
    row_values = values_to_keep(data),
    set_aside = if (is.null(data$source)) names(data$labels), format_version = format_version
  )
  result <- structure(c(fields, origin), class = class)
  if (!is.null(fields$nodes)) result$cluster_names <- cluster_names(result)
  result
}

doubts_of <- function(fields, data) {
  codes <- c(names(data$doubts), fields$warnings$code)
  stats::setNames(c(data$doubts, fields$warnings$message), codes)[!duplicated(codes)]
}

# Returns a function for run_call() that makes one result of the class.
result_of <- function(class) {
  function(fields, given, data) new_result(fields, class, given[[1]], data)
}

as_record <- function(x) {
  if (inherits(x, "wci_comparison")) {
    named <- Map(function(result, name) c(as_record(result), name = name), x, names(x))
    return(list(results = unname(named)))
  }
  x <- if (inherits(x, "valley_pairs")) pairs_record(unclass(x)) else unclass(x)
  x[c("classifier", "row_values")] <- NULL
  x$warnings <- list(code = as.character(names(x$warnings)), message = as.character(x$warnings))
  if (!is.null(x[["valley"]])) x$valley <- as_record(x$valley)
  if (!is.null(x$cluster_map)) {
    x[c("given_names", "given_clusters")] <- list(names(x$cluster_map), x$cluster_map)
  }
  if (isFALSE(x$searched)) {
    x[c("labels", "label_names")] <- encode_labels(unname(x$labels), NULL)[c("codes", "names")]
  }
  x
}

result_types <- c(
  wci_sigclust = "sigclust", wci_comparison = "comparison", wci_cluster = "cluster",
  wci_tree = "tree", valley_test = "valley", valley_tree = "valley_tree", valley_pairs = "pairs",
  wci_wishbone = "wishbone"
)

# Asks the library for a result's "report" or "figure".
present <- function(what, x, ...) {
  type <- result_types[[intersect(class(x), names(result_types))[1]]]
  ask(what, list(type = type, result = as_record(x), ...))
}

print_report <- function(x, ...) {
  writeLines(present("report", x)$text)
  invisible(x)
}

# Trees before format 4 were saved without their clusters' names. Valley results of format 2 also
# lack support, and their method's version, which was 1.
later_field <- function(x, name) {
  value <- NextMethod()
  if (!is.null(value)) return(value)
  if (identical(name, "cluster_names") && !is.null(x[["nodes"]])) return(cluster_names(x))
  if (identical(name, "method_version") && !inherits(x, "wci_tree")) return(1L)
  if (identical(name, "support") && inherits(x, "valley_tree")) rep(NA_real_, x[["n_clusters"]])
}

#' @export
`$.valley_test` <- later_field

#' @export
`$.valley_tree` <- later_field

#' @export
`$.valley_pairs` <- later_field

#' @export
`$.wci_tree` <- later_field

#' @export
print.wci_sigclust <- print_report

#' @export
print.wci_comparison <- print_report

#' @export
print.wci_cluster <- print_report

#' @export
print.wci_tree <- print_report

#' @export
print.valley_test <- print_report

#' @export
print.valley_tree <- print_report
