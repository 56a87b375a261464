# The legend of a panel, and the user's colours for its entries.

# Returns the arguments of legend(), and its size in inches.
legend_arguments <- function(layers, legend) {
  if (length(layers) == 0) return(list(width = 0, height = 0))
  # legend() spaces entries evenly, so each line of a label is an entry.
  lines <- lapply(layers, function(layer) strsplit(layer$label, "\n", fixed = TRUE)[[1]])
  first <- ifelse(sequence(lengths(lines)) == 1, rep(seq_along(lines), lengths(lines)), NA)
  styles <- do.call(rbind, lapply(layers, function(layer) data.frame(layer_style(layer))))[first, ]
  columns <- if (anyNA(first)) 1 else legend$columns
  cex <- text_cex(legend$text_size)
  arguments <- list(
    legend = paste0(unlist(lines), "  "), col = styles$col, pt.bg = styles$bg, pch = styles$pch,
    lwd = styles$lwd, lty = replace(styles$lty, is.na(first), 0), pt.cex = cex * 1.3, cex = cex,
    seg.len = if (any(styles$lty > 0, na.rm = TRUE)) 2 else 0.5, ncol = columns, xpd = NA,
    bty = if (legend$framed) "o" else "n", box.col = "grey80"
  )
  line <- graphics::par("cex") * legend$text_size * 1.2 / 72
  width <- inches_across(arguments$legend, legend$text_size) + line * (arguments$seg.len + 1.5)
  lines <- ceiling(length(first) / columns) + 1
  list(arguments = arguments, width = columns * width, height = line * lines)
}

# Does as legend_arguments(), with text small enough for so many inches.
fitted_legend <- function(layers, legend, inches) {
  repeat {
    key <- legend_arguments(layers, legend)
    if (key$width <= 0.97 * inches || legend$text_size < 3) return(key)
    legend$text_size <- 0.95 * legend$text_size
  }
}

# A legend above the data starts where the data does, unless it would then leave the figure.
draw_legend <- function(key, beside) {
  last_start <- 0.985 - key$width / graphics::par("fin")[1]
  start <- min(graphics::grconvertX(1.02 * beside, "npc", "nfc"), last_start)
  corner <- list(graphics::grconvertX(start, "nfc"), graphics::grconvertY(1, "npc"))
  do.call(graphics::legend, c(corner, yjust = beside, key$arguments))
}

# Gives the colours in `col` to the legend's entries in turn, and to all marks that match those.
recoloured <- function(panels, col) {
  if (is.null(col)) return(panels)
  layers <- unlist(lapply(panels, `[[`, "layers"), recursive = FALSE)
  named <- Filter(function(layer) nzchar(layer$label), layers)
  shown <- vapply(named, function(layer) substr(layer[[main_colour(layer)]], 1, 7), "")
  shown <- setdiff(shown, gap_colour)
  chosen <- rep_len(hex_colours(col), length(shown))
  recolour <- function(layer) {
    old <- layer[[main_colour(layer)]]
    at <- match(substr(old, 1, 7), shown)
    if (layer$kind != "texts" && !is.na(at)) {
      layer[[main_colour(layer)]] <- substr(paste0(chosen[at], substring(old, 8)), 1, 9)
    }
    layer
  }
  lapply(panels, function(panel) replace(panel, "layers", list(lapply(panel$layers, recolour))))
}

gap_colour <- "#DDDDDD"

main_colour <- function(layer) {
  if (is.null(layer$fill) || layer$fill == "#FFFFFF" && !is.null(layer$colour)) "colour" else "fill"
}

# Returns #RRGGBB, or #RRGGBBAA for a colour that is not opaque.
hex_colours <- function(col) {
  channels <- if (!is.factor(col) && length(col) > 0) {
    tryCatch(grDevices::col2rgb(col, alpha = TRUE), error = function(failure) NULL)
  }
  if (is.null(channels)) {
    abort("col must hold a colour for each entry of the legend, got ", quoted(col))
  }
  sub("FF$", "", grDevices::rgb(t(channels), alpha = channels[4, ], maxColorValue = 255))
}
