# These hold for Seurat 4 and 5. python/tests/test_seurat_5.py runs them on the latter.
skip_if_not_installed("Seurat")

quietly <- function(value) suppressWarnings(suppressMessages(value))

counted <- function(prefix) {
  rates <- matrix(0.5, 150, 90, dimnames = list(paste0("g", 1:150), paste0(prefix, 1:90)))
  rates[1:30, 1:30] <- 6
  counts <- methods::as(replace(rates, TRUE, rpois(length(rates), rates)), "CsparseMatrix")
  cells <- quietly(SeuratObject::CreateSeuratObject(counts))
  cells$kind <- rep(c("rare", "common"), c(30, 60))
  cells
}

normalised <- function(prefix) quietly(Seurat::NormalizeData(counted(prefix), verbose = FALSE))

with_pca <- function(cells) {
  cells <- quietly(Seurat::ScaleData(cells, rownames(cells), verbose = FALSE))
  quietly(Seurat::RunPCA(cells, features = rownames(cells), npcs = 10, verbose = FALSE))
}

set.seed(1)
old <- with_pca(normalised("old"))
tree <- valley_tree(old, "kind", reduction = "pca", n_resamples = 0)

test_that("an assay and a reduction are read, tested and annotated", {
  expect_identical(tree$cluster_names, c("common", "rare"))
  expect_identical(tree, valley_tree(old, "kind", use.dimred = "pca", n_resamples = 0))
  expect_refusal(wci(old, "kind", use.dimred = "pca", reduction = "pca"), "not both")
  expect_identical(wci_sigclust(old, "kind", n_sim = 50, seed = 1)$verdict, "separated")
  expect_identical(as.character(annotate_clusters(old, tree)$gowci), unname(old$kind))
  genes <- markers(old, tree)
  expect_true(all(genes$feature[genes$cluster == "rare"] %in% paste0("g", 1:30)))
})

test_that("cells that MapQuery projected are predicted without a word", {
  query <- normalised("new")
  anchors <- quietly(Seurat::FindTransferAnchors(
    old, query, dims = 1:10, features = rownames(old), reference.reduction = "pca", k.filter = NA,
    verbose = FALSE
  ))
  query <- quietly(Seurat::MapQuery(
    anchors, query, old, refdata = list(kind = "kind"), reference.reduction = "pca",
    transferdata.args = list(k.weight = 10), integrateembeddings.args = list(k.weight = 10),
    verbose = FALSE
  ))
  expect_silent(placed <- predict(tree, query, reduction = "ref.pca", type = "name"))
  expect_identical(as.character(placed), unname(query$kind))
})

test_that("other components are noticed, and the same ones with fewer genes are not", {
  expect_silent(predict(tree, old[1:100, ]))
  expect_silent(predict(valley_tree(old[1:20, ], "kind", reduction = "pca"), old))
  set.seed(2) # Seurat sets the seed that made the old cells
  said <- capture_warnings(predict(tree, with_pca(normalised("new"))))
  expect_match(said, "components of their own", all = FALSE)
})

test_that("cells that were never normalised are not lost, or read as counts", {
  half <- quietly(merge(normalised("a"), counted("b")))
  lack <- "90 of 180 cells have no normalised data"
  expect_refusal(valley_tree(half, "kind"), lack)
  if (packageVersion("Seurat") >= "5") {
    joined <- getExportedValue("SeuratObject", "JoinLayers")(half)
    expect_refusal(markers(joined, "kind"), lack)
    expect_warning(wci(with_pca(joined), "kind", reduction = "pca"), "lacks 90 of the 180 cells")
    half <- joined
  }
  whole <- quietly(Seurat::NormalizeData(half, verbose = FALSE))
  expect_length(valley_tree(whole, "kind", n_resamples = 0)$labels, 180)
})
