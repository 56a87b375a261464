three_kinds <- function(seed, sizes = c(80, 30, 15)) {
  set.seed(seed)
  kind <- rep(seq_along(sizes), sizes)
  x <- matrix(rnorm(length(kind) * 6), ncol = 6) + 15 * diag(6)[kind, ]
  dimnames(x) <- list(paste0("cell", seq_along(kind)), paste0("g", 1:6))
  list(x = x, kind = kind)
}

x <- three_kinds(1)$x
type <- factor(rep(c(2, 4, 3, 1, NA), c(40, 40, 30, 12, 3)),
               labels = c("NK", "CD8 T", "B", "CD4 T"))
merged <- factor(rep(c(2, 3, 1, NA), c(80, 30, 12, 3)), labels = c("NK", "CD8 T + CD4 T", "B"))
tree <- valley_tree(x, type, ignore = NA)

reread <- function(object) {
  saveRDS(object, file <- tempfile())
  readRDS(file)
}

test_that("markers agree with the rank-sum test, however the matrix is stored", {
  counts <- trunc(x)
  found <- markers(counts, type, n = 6, ignore = NA)
  expect_equal(levels(found$cluster), levels(type))
  for (k in seq_len(nrow(found))) {
    sides <- split(counts[, found$feature[k]], type != found$cluster[k])
    wins <- wilcox.test(sides[[1]], sides[[2]], exact = FALSE)$statistic
    expect_equal(found$auc[k], unname(wins) / prod(lengths(sides)))
    expect_equal(found$mean_difference[k], mean(sides[[1]]) - mean(sides[[2]]))
  }
  skip_if_not_installed("SingleCellExperiment")
  for (form in c("CsparseMatrix", "RsparseMatrix", "TsparseMatrix")) {
    stored <- function(values) methods::as(Matrix::Matrix(values, sparse = TRUE), form)
    expect_equal(markers(stored(counts), type, 6, ignore = NA), found)
    cells <- SingleCellExperiment::SingleCellExperiment(list(logcounts = stored(t(counts))))
    expect_equal(markers(cells, type, 6, ignore = NA), found)
    expect_equal(predict(tree, stored(counts)), predict(tree, counts))
    expect_equal(predict(tree, cells), predict(tree, counts))
  }
  expect_equal(markers(x, tree, 1)$feature, c("g3", "g1", "g2"))
  expect_refusal(markers(x, type), "missing a value at row 123")
})

test_that("markers never makes a sparse matrix dense", {
  skip_if_not_installed("Matrix")
  labels <- rep(1:3, 1e5)
  huge <- Matrix::sparseMatrix(seq_along(labels), 1e5 * labels, x = 1)
  expect_equal(markers(huge, labels, 1)$feature, 1e5 * 1:3)
})

test_that("a saved tree predicts, by feature name", {
  new <- three_kinds(2, c(5, 5, 50))
  for (grown in list(tree, wci_tree(x, type, ignore = NA, seed = 1))) {
    saved <- reread(grown)
    expect_equal(predict(saved, new$x), stats::setNames(new$kind, rownames(new$x)))
    expect_equal(unname(predict(saved, data.frame(type, x[, 6:1]), "name"))[1:122], merged[1:122])
    expect_equal(predict(saved, data.frame(new$x)[60, ]), c(cell60 = 3))
  }
  expect_refusal(predict(tree, x[, -2]), "lacks 1 of the 6 features.*'g2'")
  expect_refusal(predict(tree, data = x), "no argument data")
  old <- Find(function(result) inherits(result, "wci_tree"), readRDS("format_1.rds"))
  expect_refusal(predict(old, x), "earlier version")
  across <- as.matrix(dist(rbind(new$x, x)))[1:60, -(1:60)]
  expect_equal(unname(predict(valley_tree(dist(x), type, ignore = NA), across)), new$kind)
})

test_that("predict removes a batch's offset", {
  frame <- data.frame(x, run = rep_len(c("a", "b"), 125))
  frame$g2 <- frame$g2 + 20 * (frame$run == "b")
  grown <- valley_tree(frame, type, batch = "run", ignore = NA)
  late <- which(frame$run == "b" & !is.na(type))
  expect_equal(unname(predict(grown, frame[late, ], "name", batch = "run")), merged[late])
  expect_refusal(predict(grown, frame), "one of 'a', 'b'")
})

test_that("annotations survive saving in every container", {
  skip_if_not_installed("SeuratObject")
  skip_if_not_installed("SingleCellExperiment")
  skip_if_not_installed("limma")
  turned <- t(x)[, 125:1]
  seurat <- reread(annotate_clusters(SeuratObject::CreateSeuratObject(abs(turned)), tree, "merged"))
  expect_equal(unname(seurat$merged), rev(merged))
  expect_equal(SeuratObject::Misc(seurat, "merged"), tree$nodes)
  cells <- SingleCellExperiment::SingleCellExperiment(list(logcounts = turned))
  cells <- reread(annotate_clusters(cells, tree))
  expect_equal(cells$gowci, rev(merged))
  expect_equal(cells@metadata$gowci, tree$nodes)
  expect_equal(annotate_clusters(Biobase::ExpressionSet(turned), tree)$gowci, rev(merged))
  voomed <- methods::new(methods::getClass("EList", where = asNamespace("limma")), list(E = turned))
  expect_equal(annotate_clusters(voomed, tree)$targets$gowci, rev(merged))

  pair <- valley_test(x[-1, ], type[-1], ignore = c(NA, "CD4 T", "CD8 T"))
  expect_equal(annotate_clusters(data.frame(x), pair)$gowci, factor(type, c("NK", "B")))
  expect_refusal(annotate_clusters(data.frame(x)[1:5, ], pair), "has no row 'cell1'")
  expect_refusal(annotate_clusters(iris, tree), "125 rows and the data has 150")
})

test_that("a tree is an hclust and a dendrogram", {
  rows <- as.hclust(tree, leaves = "rows")
  expect_equal(cutree(rows, h = 0.5), tree$labels[1:122])
  expect_equal(order.dendrogram(as.dendrogram(rows)), rows$order)
  leaves <- c("CD8 T + CD4 T", "B", "NK")[stats::na.omit(tree$nodes$cluster)]
  expect_equal(labels(as.dendrogram(tree)), leaves)
  expect_equal(max(table(cutree(rows, 2))), tree$nodes$larger_size[1])
  expect_refusal(as.hclust(valley_tree(x[1:80, ])), "one cluster")
})

test_that("broom's verbs work on every result", {
  skip_if_not_installed("generics")
  test <- wci_sigclust(x, seed = 1)
  for (result in list(tree, test, test$valley, wci_cluster(x))) {
    expect_gt(nrow(generics::tidy(result)), 0)
    expect_equal(generics::glance(result)$nobs, sum(!is.na(result$labels)))
    expect_equal(nrow(generics::augment(result)), 125)
  }
  expect_equal(generics::glance(test)$p.value, test$p_value)
  expect_equal(generics::tidy(tree)$p.value, tree$nodes$p_value)
  expect_equal(generics::augment(tree, x)$.cluster, merged)
  expect_equal(generics::augment(tree, newdata = x[1:122, ])$.cluster, merged[1:122])
  pairs <- compare_clusters(x, type, ignore = NA)
  expect_equal(generics::tidy(pairs)$p.value, pairs$pairs$p_value)
  expect_equal(generics::glance(pairs)$n.clusters, 4)
  both <- compare_labelings(x, list(a = NULL, b = x[, 1] > 7), seed = 1)
  expect_equal(generics::tidy(both)$labeling, c("a", "b"))
  expect_equal(generics::glance(both)$n.labelings, 2)
})

test_that("bluster shows, sets and sweeps the settings", {
  skip_if_not_installed("bluster")
  for (make in list(ValleyTreeParam, WCITreeParam)) {
    ward <- bluster::HclustParam(method = "ward.D2", cut.params = list(k = 5))
    param <- make(ward, alpha = 0.01, seed = 1)
    expect_equal(list(param@alpha, param[["min_size"]]), list(0.01, 10))
    expect_equal(param@arguments, list(alpha = 0.01, seed = 1))
    expect_output(methods::show(param), "alpha: 0.01.*clusterer:\n  class: HclustParam")
    swept <- suppressWarnings(
      bluster::clusterSweep(x, param, min_size = c(10, 500), metric = "cosine", full = TRUE)
    )
    expect_equal(unname(vapply(swept$clusters, nlevels, 1) > 1), c(TRUE, FALSE))
    expect_equal(swept$objects[[1]]$tree$metric, "cosine")
    used <- function() bluster::clusterRows(x, param, full = TRUE)$objects$tree
    param@arguments$alpha <- 0.02
    expect_equal(used()$alpha, 0.02)
    param@alpha <- 0.03
    expect_equal(used()$alpha, 0.03)
    param[["alpha"]] <- 0.01
    param[["batch"]] <- rep_len(1:2, 125)
    param[["ignore"]] <- 1
    grown <- suppressWarnings(used())
    expect_equal(grown[c("alpha", "n_batches")], list(alpha = 0.01, n_batches = 2))
    expect_true(is.na(grown$labels[1]))
    expect_refusal(param[["alfa"]] <- 1, "named arguments")
  }
})
