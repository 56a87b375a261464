set.seed(1)
y <- rep(1:3, c(40, 20, 10))
x <- matrix(rnorm(70 * 6), 70) + 10 * diag(6)[y, ]
kind <- c("classical monocytes", "naive CD4 T cells", "plasmacytoid dendritic")[y]
test <- wci_sigclust(x, y == 3, n_sim = 100, seed = 1)
tree <- valley_tree(x, kind, n_resamples = 2)
plots <- c(
  lapply(c("null", "scores", "valley", "sizes", "eigenvalues"), function(kind) list(test, kind)),
  lapply(c("dendrogram", "scores", "valleys"), function(kind) list(tree, kind)),
  list(list(wci_cluster(x), "sweep"), list(compare_clusters(x, kind)), list(test$valley)),
  list(list(wci_wishbone(20, 2, n_sim = 5, seed = 1))),
  list(list(compare_labelings(x, list(`my own labels` = y == 3, best = NULL), n_sim = 100)))
)

# Returns the lines of a PDF file that holds the plot.
drawn <- function(arguments, width = 7, height = 7, ...) {
  pdf(file <- tempfile(), width, height, compress = FALSE, useKerning = FALSE)
  tryCatch(do.call(plot, c(arguments, ...)), finally = dev.off())
  readLines(file, warn = FALSE, encoding = "latin1")
}

# Returns each text's size, and the ends of its baseline in points.
texts_in <- function(lines) {
  pattern <- "Tf (\\S+) (\\S+) \\S+ \\S+ (\\S+) (\\S+) Tm \\((.*)\\) Tj"
  found <- do.call(rbind, Filter(length, regmatches(lines, regexec(pattern, lines))))
  numbers <- matrix(as.numeric(found[, 2:5]), ncol = 4)
  pdf(NULL, pointsize = 12)
  on.exit(dev.off())
  ems <- strwidth(trimws(gsub("\\\\", "", found[, 6]), "right"), "inches") * 72 / 12
  list(
    size = rowSums(numbers[, 1:2]), x = c(numbers[, 3], numbers[, 3] + ems * numbers[, 1]),
    y = c(numbers[, 4], numbers[, 4] + ems * numbers[, 2])
  )
}

test_that("no text leaves a page as narrow as a journal's column", {
  for (arguments in plots) for (page in list(c(3.3, 3), c(3.5, 2.5), c(7, 3))) {
    texts <- texts_in(drawn(arguments, page[1], page[2], main = "A title of some length"))
    expect_true(all(texts$x >= 0 & texts$x <= 72 * page[1]))
    expect_true(all(texts$y >= 0 & texts$y <= 72 * page[2]))
  }
})

test_that("every plot takes col and cex, and warns of what it ignores", {
  red <- "^1.000 0.000 0.000 (scn|SCN|rg|RG)"
  for (arguments in plots) {
    plain <- drawn(arguments)
    expect_false(any(grepl(red, plain)))
    expect_match(drawn(arguments, col = "red"), red, all = FALSE)
    expect_lt(max(texts_in(drawn(arguments, cex = 0.6))$size), max(texts_in(plain)$size))
  }
  expect_refusal(drawn(list(tree), col = "no such"), "col must hold a colour")
  expect_refusal(drawn(list(tree), cex = -1), "cex must be one positive number")
  expect_warning(drawn(list(tree), pch = 3), "pch")
})

test_that("a tree's summary gives each outcome its own p-value", {
  table <- summary(valley_tree(x, n_resamples = 0))
  expect_identical(table$outcome, rep("not significant", 3))
  expect_true(all(table$adjusted_p_value > 0.05 & table$parent_adjusted_p_value < 0.05))
})
