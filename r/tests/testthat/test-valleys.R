blobs <- function(sizes, d = 5) {
  set.seed(1)
  truth <- rep(seq_along(sizes), sizes)
  x <- matrix(stats::rnorm(length(truth) * d), ncol = d) + 12 * diag(d)[truth, ]
  rownames(x) <- paste0("s", seq_along(truth))
  list(x = x, truth = truth)
}
data <- blobs(c(40, 25, 12))
x <- data$x
truth <- data$truth
words <- function(result) gsub("\\s+", " ", paste(capture.output(print(result)), collapse = " "))

test_that("every test has a verdict, and its valley is the valley test of its split", {
  result <- wci_sigclust(x, truth == 3, seed = 1)
  expect_identical(result$verdict, "separated")
  expect_equal(result$valley, valley_test(x, truth == 3))
  expect_match(words(result), "Verdict: separated")
  expect_identical(summary(result)$valley_p_value, result$valley$p_value)
  expect_identical(rownames(as.data.frame(result$valley)), rownames(x))
})

test_that("the valley tree searches, merges, follows an hclust and lists outliers from 1", {
  x[7, 5] <- 40
  tree <- valley_tree(x)
  expect_identical(unname(tree$labels), truth)
  expect_identical(tree$outliers, 7L)
  expect_identical(summary(tree)$size, c(40L, 25L, 12L))
  pieces <- replace(letters[truth], seq(1, 40, 2), "a too")
  expect_identical(valley_tree(x, pieces)$cluster_map, c(a = 1L, `a too` = 1L, b = 2L, c = 3L))
  expect_identical(valley_tree(x[-7, ], linkage = hclust(dist(x[-7, ])))$n_clusters, 3L)
  expect_warning(valley_tree(x[1:8, ]), "nothing was tested", class = "gowci_warning")
  expect_warning(wci_tree(x[8:65, ], 8:65 %% 2, seed = 1), "in cluster 0 \\+ 1 \\(33 and 25")
})

test_that("batches follow lm(), and distances cmdscale()", {
  plate <- factor(seq_along(truth) %% 3)
  shifted <- x + 30 * as.integer(plate)
  rare <- truth == 3
  squares <- function(formula) sum(residuals(lm(formula))^2)
  expect_equal(
    wci(data.frame(shifted, rare, plate), "rare", g = 0, batch = "plate"),
    squares(shifted ~ plate + rare) / squares(shifted ~ plate)
  )
  expect_identical(unname(valley_tree(shifted, batch = plate)$labels), truth)
  expect_refusal(valley_test(x, rare, batch = truth), "coincides with the batches")

  expect_equal(wci(dist(x), rare), wci(x, rare))
  blocks <- dist(x, "manhattan")
  scaled <- suppressWarnings(cmdscale(blocks, k = 76, eig = TRUE))
  result <- suppressWarnings(wci_sigclust(blocks, rare, n_sim = 20, g = 0.5))
  expect_equal(result$statistic, wci(scaled$points, rare))
  expect_equal(result$non_euclidean_share, 1 - scaled$GOF[1] / scaled$GOF[2])
  expect_equal(wci(x, rare, metric = "correlation"), wci(t(scale(t(x))), rare))
  expect_refusal(wci(blocks, rare, metric = "cosine"), "X is a dist")
})

test_that("an hclust from another distance is noticed", {
  by_correlation <- hclust(as.dist(1 - cor(t(x))), "average")
  expect_warning(valley_tree(x, linkage = by_correlation), "metric=\"correlation\"")
  expect_warning(valley_tree(x, linkage = hclust(dist(x, "manhattan"))), "manhattan")
  expect_silent(valley_tree(x, linkage = hclust(dist(x), "ward.D")))
})

test_that("ignored labels get NA, and blanks are missing", {
  labels <- replace(letters[truth], 1:3, c(NA, "", "doublet"))
  expect_refusal(valley_tree(x, labels), "missing a value at row 1 \\('s1'\\)")
  expect_refusal(valley_tree(x[-1, ], labels[-1]), "missing a value at row 1 \\('s2'\\)")
  tree <- valley_tree(x, labels, ignore = c(NA, "doublet"))
  expect_identical(unname(tree$labels), replace(truth, 1:3, NA))
  expect_output(print(tree), "3 rows left out")
  test <- valley_test(x, labels, ignore = c("", "doublet", "a"))
  expect_identical(test$p_value, valley_test(x[-(1:40), ], labels[-(1:40)])$p_value)
  expect_match(words(test), "b \\(25\\) and c \\(12\\)")
  expect_identical(valley_tree(x, truth * 1e5, ignore = 100000L)$n_ignored, 40L)
})

test_that("labels may be in any encoding, in any locale", {
  names <- c("na\u00efve", "m\u00e9moire", "c")
  unmarked <- function(text) `Encoding<-`(text, "unknown")
  latin1 <- iconv(names, "UTF-8", "latin1")
  old <- Sys.getlocale("LC_CTYPE")
  on.exit(Sys.setlocale("LC_CTYPE", old))
  for (locale in c(old, "C")) {
    Sys.setlocale("LC_CTYPE", locale)
    mixed <- ifelse(seq_along(truth) %% 2 == 0, names[truth], unmarked(latin1)[truth])
    for (labels in list(unmarked(names)[truth], latin1[truth], mixed)) {
      tree <- valley_tree(x, labels)
      expect_identical(tree$cluster_map, stats::setNames(3:1, rev(names)))
      expect_output(print(tree), "moire")
    }
  }
})

test_that("named labels and one-column tables are matched by name", {
  want <- wci(x, truth == 3)
  named <- stats::setNames(truth == 3, rownames(x))[77:1]
  expect_identical(wci(x, data.frame(named)), want)
  expect_identical(wci(x, c(named, other = TRUE)), want)
  numbered <- stats::setNames(truth == 3, 1:77)[77:1]
  expect_identical(wci(data.frame(unname(x)), numbered), want)
  expect_warning(wci(unname(x), numbered), "matched by position")
  expect_refusal(wci(x, letters[truth]), "has 3: 'a', 'b', 'c'; compare_clusters")
})

test_that("a linkage may be over the clusters, or a dendrogram's branch", {
  labels <- c("b", "c", "a")[truth]
  over <- hclust(dist(c(c = 0, b = 1, a = 9)))
  phylo <- list(edge = cbind(c(4, 4, 5, 5), c(5, 3, 1, 2)), tip.label = c("a", "b", "c"))
  for (grow in c(valley_tree, wci_tree)) {
    first_split <- function(tree) {
      suppressWarnings(grow(x, labels, tree, seed = 1))$nodes$smaller_size[1]
    }
    expect_identical(first_split(over), 12L)
    expect_identical(first_split(as.dendrogram(over)), 12L)
    expect_identical(first_split(structure(phylo, class = "phylo")), 25L)
  }
  for (rows in list(x[77:1, ], unname(x[77:1, ]))) {
    branches <- as.dendrogram(hclust(dist(rows), "ward.D2"))
    expect_identical(unname(valley_tree(rows, linkage = branches)$labels), rev(truth))
    branch <- branches[[match(37, sapply(branches, attr, "members"))]]
    expect_identical(unname(valley_tree(rows, linkage = branch)$labels), c(NA, 1:2)[rev(truth)])
  }
})

test_that("compare_clusters follows p.adjust()", {
  result <- compare_clusters(x, factor(replace(truth, seq(1, 40, 2), 0), 3:0))
  table <- as.data.frame(result)
  expect_equal(table$adjusted_p_value, p.adjust(table$p_value, "holm"))
  expect_identical(unlist(table[6, c("first", "second", "outcome")], use.names = FALSE),
                   c("1", "0", "not distinct"))
  expect_identical(sum(is.na(table$second)), 4L)
  expect_output(print(result), "the rest")
})

test_that("plots of many clusters with long names fit the default device", {
  set.seed(1)
  pdf(NULL)
  on.exit(dev.off())
  for (count in c(2, 16, 40)) {
    labels <- paste("CD14+ classical monocyte", rep(seq_len(count), 12))
    many <- matrix(rnorm(count * 8, sd = 9), count)[rep(seq_len(count), 12), ] + rnorm(count * 96)
    tree <- valley_tree(many, labels, n_resamples = 1)
    expect_silent(plot(tree, main = "A title"))
    expect_silent(plot(tree, "scores"))
    expect_silent(plot(tree, "valleys"))
    expect_silent(plot(compare_clusters(many, labels)))
    expect_silent(plot(valley_test(many, labels == labels[1])))
  }
})
