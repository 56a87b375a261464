#' Are these clusters really there?
#'
#' Start with [valley_tree()], which finds clusters or merges yours, and keeps those that a valley
#' of low density separates. [valley_test()] tests one split, and [compare_clusters()] every pair
#' of clusters. [markers()] finds what sets them apart, and [annotate_clusters()] saves them.
#'
#' Weighted SigClust asks instead whether a split is stronger than one Gaussian would show.
#' [wci_sigclust()] tests two clusters, even very unequal ones, and [wci_tree()] any number.
#' [compare_labelings()] tests several splits at once, [wci_cluster()] finds one and [wci()]
#' scores one.
#'
#' @section Conditions:
#' Errors inherit from `gowci_error`, and from one of `gowci_value_error`,
#' `gowci_type_error`, `gowci_memory_error` and `gowci_internal_error`. Reasons to
#' doubt a result are signalled as `gowci_warning`, and kept in its `warnings`.
#'
#' @references Keefe, T. H. and Marron, J. S. (2023). Powerful significance testing
#'   for unbalanced clusters.
#' @useDynLib gowci, .registration = TRUE, .fixes = "c_"
#' @keywords internal
"_PACKAGE"

package_state <- new.env()

.onLoad <- function(libname, pkgname) {
  package_state$pid <- Sys.getpid()
  name <- if (.Platform$OS.type == "windows") "libgowci.dll" else "libgowci.so"
  library_path <- normalizePath(file.path(libname, pkgname, "lib", name), mustWork = FALSE)
  .Call(c_set_library_path, c(library_path, tempdir()))
  if (isNamespaceLoaded("bluster")) register_bluster()
  setHook(packageEvent("bluster", "onLoad"), register_bluster)
}
