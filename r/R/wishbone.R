#' Show which sizes of cluster each g favours
#'
#' This is the wishbone figure of Keefe and Marron (2023). It splits draws from one round
#' Gaussian, which has no clusters. A small `g` cuts them evenly, and a large `g` plucks off single
#' rows.
#'
#' @inheritParams wci_sigclust
#' @inheritParams plot.wci_sigclust
#' @param n_rows,n_features The shape of each draw.
#' @param g The exponents. `NULL` is 0 to 1, in steps of 0.05.
#' @param n_sim The number of draws.
#' @param n_threads `NULL` uses every core.
#' @returns A list of class `wci_wishbone`. Its `null_statistics` and `null_sizes` hold each draw's
#'   index and the size of its smaller cluster, with a column for each of `gs`.
#' @examples
#' plot(wci_wishbone(100, 4, seed = 1))
#' @export
wci_wishbone <- function(n_rows = 100, n_features = 4, g = NULL, n_sim = 150, n_components = 3,
                         refine = FALSE, seed = NULL, n_threads = NULL) {
  given <- own_arguments()
  found <- ask("wishbone", library_options(given))
  structure(c(found, format_version = format_version), class = "wci_wishbone")
}

#' @rdname wci_wishbone
#' @export
plot.wci_wishbone <- function(x, ..., main = NULL, col = NULL, cex = 1) {
  warn_of_ignored(...)
  draw_figure(x, "wishbone", main, col, cex)
}

#' @rdname wci_wishbone
#' @export
as.data.frame.wci_wishbone <- function(x, ...) {
  data.frame(g = x$gs, smaller_size = c(t(x$null_sizes)), statistic = c(t(x$null_statistics)))
}

#' @export
print.wci_wishbone <- print_report
