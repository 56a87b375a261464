# Draws the library's figures with base graphics. While it does, par("cex") scales every length.

draw_figure <- function(x, kind, main, col, cex, ...) {
  room <- graphics::par("fin")
  cex <- scale_for(room[1], cex)
  figure <- present(
    "figure", x, kind = kind, title = main, width = room[1] / cex, height = room[2] / cex, ...
  )
  panels <- recoloured(figure$panels, col)
  count <- length(panels)
  old <- graphics::par()[c(if (count > 1) c("mfrow", "oma"), "cex", "mar")]
  on.exit(graphics::par(old))
  if (count > 1) {
    graphics::par(mfrow = c(ceiling(count / figure$columns), figure$columns))
    graphics::par(omi = c(0, 0, 0.3 * cex * nzchar(figure$title), 0))
  }
  graphics::par(cex = cex)
  for (panel in panels) draw_panel(panel, if (count == 1) figure$title else "")
  if (count > 1) {
    size <- min(12, size_to_fit(figure$title, 12, graphics::par("din")[1], font = 2))
    graphics::mtext(figure$title, outer = TRUE, font = 2, cex = cex * text_cex(size))
  }
  invisible(x)
}

# At the width of a journal's column, all is set as on a larger page that was reduced.
scale_for <- function(inches, cex) {
  if (!is.numeric(cex) || length(cex) != 1 || !isTRUE(cex > 0 && is.finite(cex))) {
    abort("cex must be one positive number, got ", quoted(cex))
  }
  cex * max(0.75, min(1, inches / 4.4))
}

# Converts a size in points to a cex.
text_cex <- function(size = 10) size / graphics::par("ps")

inches_across <- function(texts, size, ...) {
  max(0, graphics::strwidth(texts, "inches", text_cex(size), ...))
}

# Devices round the size of text to whole points, so a smaller one is found by trying.
size_to_fit <- function(texts, size, inches, ...) {
  while (size > 3 && inches_across(texts, size, ...) > 0.96 * inches) size <- 0.95 * size
  size
}

draw_panel <- function(panel, main) {
  unit <- graphics::par("cex")
  room <- graphics::par("fin")
  named <- Filter(function(layer) nzchar(layer$label), panel$layers)
  beside <- panel$legend$beside && length(named) > 0
  key <- fitted_legend(named, panel$legend, room[1] * if (beside) 0.55 else 1)
  y_texts <- if (is.null(panel$y$texts)) format(pretty(panel$y$limits)) else panel$y$texts
  panel$y$text_size <- size_to_fit(y_texts, c(panel$y$text_size, 9)[1], 0.5 * room[1])
  y_room <- inches_across(y_texts, panel$y$text_size) + 0.15 * unit
  x_room <- if (identical(panel$x$ticks, numeric())) 0.1 * unit else 0.3 * unit
  if (panel$x$upright) {
    panel$x$text_size <- size_to_fit(panel$x$texts, panel$x$text_size, 0.35 * room[2])
    x_room <- inches_across(panel$x$texts, panel$x$text_size) + 0.15 * unit
  }
  above <- if (beside) 0 else key$height
  margins <- c(x_room, y_room * !panel$y$far, above, y_room * panel$y$far + beside * key$width) +
    unit * c(
      0.3 * nzchar(panel$x$label), 0.1 + 0.3 * nzchar(panel$y$label),
      0.12 + 0.22 * nzchar(panel$title) + 0.3 * nzchar(main), 0.2
    )
  # However small the device, the data keeps a part of it.
  used <- (margins[2:1] + margins[4:3]) / room
  margins <- margins / pmax(1, rev(used) / 0.85)
  old <- graphics::par(mai = margins, las = 1, tcl = -0.25, mgp = c(3, 0.4, 0))
  on.exit(graphics::par(old))
  graphics::plot.new()
  log <- paste(c("x", "y")[c(panel$x$log, panel$y$log)], collapse = "")
  graphics::plot.window(panel$x$limits, panel$y$limits, log, xaxs = "i", yaxs = "i")
  for (layer in panel$layers) draw_layer(layer)
  draw_axis(panel$x, 1, x_room, panel$bare)
  draw_axis(panel$y, if (panel$y$far) 4 else 2, y_room, panel$bare)
  if (!panel$bare) graphics::box(bty = "l")
  margin_text(panel$title, 3, above + 0.05 * unit, 11)
  margin_text(main, 3, above + unit * (0.1 + 0.22 * nzchar(panel$title)), 12, font = 2)
  if (length(named) > 0) draw_legend(key, beside)
}

# Centres a text on the data, or as nearly as keeps it inside the figure.
margin_text <- function(text, side, inches, size, ...) {
  along <- 2 - side %% 2
  room <- graphics::par("fin")[along]
  size <- size_to_fit(text, size, room, ...)
  half <- inches_across(text, size, ...) / room / 2 + 0.015
  middle <- min(max(mean(graphics::par("plt")[2 * along - 1:0]), half), 1 - half)
  at <- list(graphics::grconvertX, graphics::grconvertY)[[along]](middle, "nfc")
  line <- inches / graphics::par("csi")
  cex <- graphics::par("cex") * text_cex(size)
  graphics::mtext(text, side, line, at = at, las = 0, cex = cex, ...)
}

draw_axis <- function(axis, side, room, bare) {
  if (!identical(axis$ticks, numeric())) {
    graphics::axis(
      side, axis$ticks, if (is.null(axis$texts)) TRUE else axis$texts, tick = !bare,
      cex.axis = text_cex(c(axis$text_size, 9)[1]), las = 1 + axis$upright,
      gap.axis = if (is.null(axis$texts)) NA else -1
    )
  }
  margin_text(axis$label, side, room, 10)
}

or_none <- function(colour) if (is.null(colour)) NA_character_ else colour

layer_style <- function(layer) {
  is_line <- !layer$kind %in% c("points", "boxes")
  marker <- if (layer$kind == "boxes") 22 else c(21, 24, 22, 23, 25)[layer$shape + 1]
  list(
    col = or_none(layer$colour), bg = or_none(layer$fill), lty = is_line * (layer$dashes + 1),
    lwd = if (is_line) layer$size * 4 / 3 * graphics::par("cex") else 1,
    cex = text_cex(layer$size) * 2,
    pch = if (is_line) NA else marker
  )
}

draw_layer <- function(layer) {
  s <- layer_style(layer)
  if (length(c(layer$x, layer$y)) == 0) return()
  switch(layer$kind,
    points = graphics::points(
      layer$x, layer$y, pch = s$pch, col = s$col, bg = s$bg, cex = s$cex, xpd = NA
    ),
    boxes = graphics::rect(layer$x, layer$y, layer$x2, layer$y2, col = s$bg, border = s$col),
    segments = graphics::segments(layer$x, layer$y, layer$x2, layer$y2, s$col, s$lty, s$lwd),
    line = graphics::lines(layer$x, layer$y, col = s$col, lty = s$lty, lwd = s$lwd),
    texts = draw_texts(layer, s, text_cex(layer$size)),
    graphics::abline(v = layer$x, h = layer$y, col = s$col, lty = s$lty, lwd = s$lwd)
  )
}

draw_texts <- function(layer, style, cex) {
  width <- graphics::strwidth(layer$texts, cex = cex)
  half <- 0.65 * graphics::strheight(layer$texts, cex = cex)
  left <- layer$x - layer$align * width
  graphics::rect(left, layer$y - half, left + width, layer$y + half, col = style$bg, border = NA)
  graphics::text(left, layer$y, layer$texts, c(0, 0.5), cex = cex, col = style$col, xpd = NA)
}
