#' Are these clusters really there?
#'
#' [wci_sigclust()] is Weighted SigClust. It asks whether a split in two is stronger than one
#' Gaussian would show, even if one side is a rare subtype. [compare_labelings()] tests several
#' splits at once, [wci_tree()] a whole tree, [wci_cluster()] finds a split and [wci()] scores one.
#'
#' For many clusters, [valley_tree()] finds them or merges yours, and keeps those that a valley of
#' low density separates. [valley_test()] tests one split, and [compare_clusters()] every pair
#' of clusters. [markers()] finds what sets them apart, and [annotate_clusters()] saves them.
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
