data <- case_data("tall")
x <- data$x

test_that("set.seed() and the result's seed repeat a run", {
  set.seed(5)
  first <- wci_sigclust(x, n_sim = 50)
  expect_false(wci_sigclust(x, n_sim = 50)$seed == first$seed)
  set.seed(5)
  expect_identical(wci_sigclust(x, n_sim = 50), first)
  state <- .Random.seed
  expect_identical(wci_sigclust(x, n_sim = 50, seed = first$seed, n_threads = 1), first)
  expect_identical(.Random.seed, state)
})

test_that("results follow R's conventions", {
  result <- wci_sigclust(x, n_sim = 50, seed = 1)
  expect_identical(as.vector(table(result$labels)), result$cluster_sizes)
  expect_identical(sort(unique(result$labels)), 1:2)
  expect_equal(colMeans(result$null_statistics), result$null_means)
  expect_equal(result$eigenvalues, eigen(cov(x))$values)
  expect_equal(abs(result$scores), abs(prcomp(x)$x[, 1:2]))
  expect_identical(as.data.frame(result)$z_score, result$z_scores)
  expect_identical(summary(result)$p_value, result$p_value)
  expect_output(print(wci_sigclust(x + 900 * data$rare, n_sim = 2e4, g = 0.5)), "p < 5e-05")
  swept <- wci_cluster(x, refine = FALSE)
  expect_equal(min(swept$cut_statistics, na.rm = TRUE), swept$statistic)
})

test_that("labels of any type come back as given, and are matched by name", {
  words <- ifelse(data$rare, "rare", "common")
  want <- wci(x, data$rare)
  for (labels in list(words, data$rare / 3, factor(words, c("unused", "rare", "common")))) {
    result <- wci_sigclust(unname(x), labels, g = 0.5, n_sim = 5)
    expect_identical(result$labels, labels)
    expect_identical(result$statistic, want)
  }
  expect_identical(wci(data.frame(x, kind = words), "kind"), want)
  expect_identical(wci(cbind(kind = data$rare, x), "kind"), want)
  expect_identical(wci(x, c(rare = 1, common = 2)[words]), want)
  named <- setNames(words, rownames(x))
  expect_identical(wci(x, sample(named)), want)
  names(named)[3] <- "other"
  expect_refusal(wci(x, named), "no entry for row 's3'")
})

test_that("bad labels and options name their cause", {
  expect_refusal(wci(x, replace(data$rare, 4, NA)), "missing a value at row 4 \\('s4'\\)")
  expect_refusal(wci(x, addNA(factor(replace(data$rare, 4, NA)))), "missing a value at row 4")
  expect_refusal(wci(x, c(1, 2, 1, 2)), "transposed")
  expect_refusal(wci(x, data$groups), "exactly two distinct values, but has 3")
  expect_refusal(wci_sigclust(x, integer()), "length 0")
  expect_refusal(compare_labelings(x, list(data$rare)), "distinct name")
  bad <- list(
    g = 2, g = "a", n_sim = 0, n_sim = 2.5, null = "exact", noise = -1, noise = "median",
    n_components = NA, refine = NA, seed = -1, n_threads = 0, progress = 1, BPPARAM = 2
  )
  for (k in seq_along(bad)) {
    expect_refusal(do.call(wci_sigclust, c(list(x), bad[k])), paste0("^", names(bad)[k], " "))
  }
})

test_that("scale, offset and degenerate data give sound answers", {
  plain <- wci_sigclust(x, seed = 1)
  for (changed in list(x * 1e160, x * 1e-160, x + 1e8)) {
    expect_equal(wci_sigclust(changed, seed = 1)$z_scores, plain$z_scores, tolerance = 1e-4)
  }
  for (degenerate in list(x[1:3, ], x[rep(1:2, 6), ], outer(1:8, 1:20), cbind(x, 1))) {
    table <- as.data.frame(suppressWarnings(wci_sigclust(degenerate)))
    expect_true(all(is.finite(as.matrix(table))))
  }
})

test_that("a comparison shares its draws and warns once", {
  results <- compare_labelings(x, list(rare = data$rare, best = NULL), seed = 2)
  expect_identical(results$rare, wci_sigclust(x, data$rare, seed = 2))
  expect_identical(results$best, wci_sigclust(x, seed = 2))
  expect_output(print(results), "rare +37 \\+ 3")
  halves <- list(a = 1:40 > 20, b = 1:40 %% 2)
  expect_length(capture_warnings(compare_labelings(abs(x), halves)), 1)
  expect_warning(wci_sigclust(abs(x), halves$a), "raw counts", class = "gowci_warning")
})

test_that("the tree merges labels and tests an hclust, matched by name", {
  given <- ifelse(data$groups == 0 & x[, 4] > -20, "a too", letters[data$groups + 1])
  merged <- wci_tree(x, unname(given), seed = 1)
  expect_identical(merged$cluster_map, c(a = 1L, `a too` = 1L, b = 2L, c = 3L))
  expect_identical(summary(merged)$size, c(24L, 13L, 3L))
  expect_output(print(merged), "not significant +a \\+ a too")

  tree <- hclust(dist(x[40:1 %% 40 + 1, ]), "ward.D2")
  expect_identical(wci_tree(x, linkage = tree, null = "rotation", seed = 1)$labels, merged$labels)
  expect_refusal(wci_tree(x[-1, ], linkage = tree), "has 39 merges")
  expect_refusal(wci_tree(x, linkage = dist(x)), "from hclust")
  tree$merge[5, 1] <- 0
  expect_refusal(wci_tree(x, linkage = tree), "merge 5 uses a cluster")
})

test_that("bluster can use the tree", {
  skip_if_not_installed("bluster")
  expect_identical(as.integer(bluster::clusterRows(x, WCITreeParam(seed = 1))), data$groups + 1L)
  pruning <- WCITreeParam(bluster::KmeansParam(5, nstart = 20), seed = 1)
  expect_s4_class(pruning, "BlusterParam")
  set.seed(1)
  full <- bluster::clusterRows(x, pruning, full = TRUE)
  expect_identical(nlevels(full$clusters), 3L)
  expect_length(full$objects$tree$cluster_map, 5)
  expect_refusal(WCITreeParam(level = 0.1), "arguments of wci_tree")
})

test_that("results of format 1 open whole, and plots leave the device as they found it", {
  saved <- readRDS("format_1.rds")
  expect_identical(saved$test$cluster_sizes, c(37L, 3L))
  expect_true(all(names(saved$test) %in% names(wci_sigclust(x, n_sim = 5))))
  expect_false(any(grepl("Verdict", capture.output(print(saved$test)))))
  for (result in saved) {
    expect_output(print(result), "40 rows")
    expect_gt(nrow(as.data.frame(result)), 0)
  }

  pdf(NULL)
  on.exit(dev.off())
  before <- par("mar", "mfrow", "cex")
  for (kind in c("null", "scores", "sizes", "eigenvalues")) expect_silent(plot(saved$test, kind))
  for (kind in c("scores", "sweep")) expect_silent(plot(saved$cluster, kind))
  for (kind in c("scores", "dendrogram")) expect_silent(plot(saved$tree, kind))
  expect_silent(plot(saved$comparison))
  expect_identical(par("mar", "mfrow", "cex"), before)
  expect_refusal(plot(saved$test, "pie"), "kind must be one of")
})

test_that("results of formats 2 to 4 open whole", {
  apart <- x + 900 * diag(4)[data$groups + 1, ]
  pdf(NULL)
  on.exit(dev.off())
  for (version in 2:4) {
    saved <- readRDS(sprintf("format_%d.rds", version))
    expect_identical(saved$test$verdict, "separated")
    expect_identical(saved$valley$method_version, c(1L, 3L, 4L)[version - 1])
    expect_identical(saved$valley_tree$cluster_names, names(saved$valley_tree$cluster_map))
    expect_length(saved$tree$cluster_names, saved$tree$n_clusters)
    expect_identical(unname(predict(saved$valley_tree, apart)), data$groups + 1L)
    for (result in saved) {
      expect_identical(result$format_version, version)
      expect_output(print(result), "(Weighted|WCI|Valley|Wishbone).*: .*(40 rows|among 3 clusters)")
      expect_gt(nrow(as.data.frame(result)), 0)
      expect_silent(plot(result))
    }
  }
})
