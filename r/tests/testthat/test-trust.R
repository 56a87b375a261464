set.seed(1)
truth <- rep(1:3, c(120, 80, 2))
x <- matrix(stats::rnorm(202 * 5), ncol = 5) + diag(c(12, 12, 70, 0, 0))[truth, ]
labels <- c("a", "b", "pair")[truth]
tree <- valley_tree(x, labels)

test_that("support is in the table and the object, and the same on workers", {
  expect_identical(tree$n_resamples, 20L)
  expect_lt(tree$support[3], 1)
  expect_gt(min(tree$support[1:2]), 0.99)
  skip_if_not_installed("generics")
  table <- generics::tidy(tree, "clusters")
  expect_identical(table$name, c("a", "b", "pair"))
  expect_identical(table$support, tree$support)
  expect_identical(table$p.value, tree$nodes$p_value[table$node])
  skip_if_not_installed("SingleCellExperiment")
  cells <- SingleCellExperiment::SingleCellExperiment(list(logcounts = t(x)))
  expect_identical(annotate_clusters(cells, tree)@metadata$gowci_clusters$support, tree$support)
  skip_if_not_installed("BiocParallel")
  for (workers in list(BiocParallel::MulticoreParam(2), BiocParallel::SerialParam())) {
    expect_identical(valley_tree(x, labels, BPPARAM = workers)$support, tree$support)
  }
})

test_that("replicates are tested as their means", {
  noise <- matrix(stats::rnorm(202 * 5, sd = 0.01), ncol = 5)
  twice <- data.frame(rbind(x + noise, x - noise), sample = rep(1:202, 2))
  got <- valley_test(twice, rep(truth == 2, 2), replicate = "sample")
  expect_equal(got$log10_p_value, valley_test(x, truth == 2)$log10_p_value)
  expect_identical(c(got$n_samples, length(got$labels)), c(202L, 404L))
  expect_warning(valley_test(twice[1:5]), "near copies, such as rows 1 and 203")
})

test_that("a row unlike any cluster is atypical and can be rejected", {
  new <- rbind(c(12, 0, 0, 0, 0), c(12, 0, 0, 0, 30))
  typicality <- predict(tree, new, type = "typicality")
  expect_true(typicality[1] > 0.9 && typicality[2] < 0.01)
  expect_identical(as.character(predict(tree, new, type = "name", reject = 0.01)), c("a", NA))
})

test_that("a Seurat query with its own components is noticed", {
  skip_if_not_installed("Seurat")
  cells <- SeuratObject::pbmc_small
  grown <- suppressWarnings(valley_tree(cells, "ident", use.dimred = "pca", n_resamples = 0))
  expect_silent(predict(grown, cells))
  cells[["pca"]]@feature.loadings <- -cells[["pca"]]@feature.loadings
  expect_warning(predict(grown, cells), "loadings", class = "gowci_warning")
})

test_that("markers compare a pair, or the sides of a node", {
  pair <- markers(x, labels, n = 1, reference = "b")
  expect_identical(as.character(pair$cluster), c("a", "pair"))
  expect_equal(pair$mean_difference[1], mean(x[truth == 1, 1]) - mean(x[truth == 2, 1]))
  expect_identical(nlevels(markers(x, tree, node = 1)$cluster), 2L)
  expect_refusal(markers(x, tree, node = 5), "node 5 did not split")
})

test_that("a large dgCMatrix gives the tree of its dense form", {
  skip_if_not_installed("Matrix")
  types <- rep(1:2, c(700, 310))
  genes <- Matrix::rsparsematrix(1010, 1100, 0.05, rand.x = stats::runif)
  genes[types == 2, 1:20] <- stats::runif(310 * 20)
  sparse <- valley_tree(genes)
  expect_true(sparse$truncated)
  expect_identical(sparse$labels, types)
  expect_identical(sparse$nodes, valley_tree(as.matrix(genes))$nodes)
  genes@i[9] <- 5000L
  expect_refusal(valley_tree(genes), "stores the index")
})
