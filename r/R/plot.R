#' Plot a result
#'
#' Colours begin with Okabe and Ito's, which the colour-blind can tell apart.
#'
#' @param x A result.
#' @param kind What to draw: `"null"`, the index against its null distribution, for each
#'   `g`; `"scores"`, the clusters on the first two principal components; `"sizes"`, the
#'   null's cluster sizes; `"eigenvalues"`, the sample and null spectra;
#'   `"valley"`, the valley test's projection with its gap; `"sweep"`, the
#'   index along a component; `"dendrogram"`, the tree with its significant splits; or
#'   `"valleys"`, the projection of every node that a valley tree tested.
#' @param g The values of `g` to give a panel. One panel fits into your own layout.
#' @param component The principal component to draw the index along.
#' @param main A title.
#' @param col Colours for the entries of the legend, in its order. They are recycled.
#' @param cex A factor for the size of text and marks. Text still shrinks where it would not fit.
#' @param ... Ignored, with a warning.
#' @returns `x`, invisibly.
#' @examples
#' result <- wci_sigclust(iris[1:4], seed = 1)
#' plot(result)
#' plot(result, "scores", col = c("grey40", "red"), cex = 0.8)
#' plot(wci_cluster(iris[1:4]), "sweep")
#' plot(wci_tree(iris, "Species", seed = 1))
#' @export
plot.wci_sigclust <- function(x, kind = "null", g = x$gs, ..., main = NULL, col = NULL, cex = 1) {
  warn_of_ignored(...)
  draw_figure(x, kind, main, col, cex, g = g)
}

#' @rdname plot.wci_sigclust
#' @export
plot.wci_comparison <- function(x, g = x[[1]]$gs, ..., main = NULL, col = NULL, cex = 1) {
  warn_of_ignored(...)
  draw_figure(x, "null", main, col, cex, g = g)
}

#' @rdname plot.wci_sigclust
#' @export
plot.wci_cluster <- function(x, kind = "scores", component = 1, ..., main = NULL, col = NULL,
                             cex = 1) {
  warn_of_ignored(...)
  draw_figure(x, kind, main, col, cex, component = component)
}

#' @rdname plot.wci_sigclust
#' @export
plot.wci_tree <- function(x, kind = "dendrogram", ..., main = NULL, col = NULL, cex = 1) {
  warn_of_ignored(...)
  draw_figure(x, kind, main, col, cex)
}

#' @rdname plot.wci_sigclust
#' @export
plot.valley_test <- function(x, ..., main = NULL, col = NULL, cex = 1) {
  warn_of_ignored(...)
  draw_figure(x, "projection", main, col, cex)
}

#' @rdname plot.wci_sigclust
#' @export
plot.valley_tree <- plot.wci_tree

warn_of_ignored <- function(...) {
  if (...length() == 0) return()
  text <- paste0("this plot takes main, col and cex, and ignores ", toString(...names()))
  warning(warningCondition(text, class = "gowci_warning"))
}
