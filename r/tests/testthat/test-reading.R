set.seed(1)
x <- matrix(rnorm(30 * 6), 30, dimnames = list(paste0("s", 1:30), paste0("f", 1:6)))
y <- rep(1:2, 15)
counts <- t(round(exp(x + 4)))

read <- function(X, ..., assay.type = NULL, use.dimred = NULL) {
  gowci:::with_data(X, list(...), assay.type, use.dimred, list(n_sim = 10), identity)
}

test_that("classes that only store a matrix give its numbers", {
  skip_if_not_installed("SingleCellExperiment")
  same <- list(
    stats::ts(x), as.table(x), I(x), structure(x, class = c("mine", "matrix")),
    Matrix::Matrix(x), DelayedArray::DelayedArray(x), S4Vectors::DataFrame(x)
  )
  for (X in same) expect_identical(wci(X, y), wci(x, y), label = class(X)[1])
})

test_that("limma's and edgeR's classes have samples in columns", {
  skip_if_not_installed("edgeR")
  reads <- edgeR::DGEList(counts, group = y, norm.factors = rep(c(0.8, 1.25), 15))
  sizes <- colSums(counts) * reads$samples$norm.factors
  prior <- 2 * sizes / mean(sizes)
  expect_equal(wci(reads, "group"), wci(log2((t(counts) + prior) / (sizes + 2 * prior)), y))
  expect_identical(read(reads)$source, "log2 CPM of the DGEList's counts")

  logged <- limma::voom(reads)
  expect_identical(wci(logged, "group"), wci(t(logged$E), y))
  expect_identical(read(logged)[c("source", "row_names", "feature_names")], list(
    source = "the EList's E, without its weights", row_names = rownames(x),
    feature_names = colnames(x)
  ))
  expect_identical(wci(methods::new("MAList", list(M = t(x), A = counts)), y), wci(x, y))

  raw <- methods::new("EListRaw", list(E = counts))
  expect_refusal(wci(raw, y), "got EListRaw.*normalizeBetweenArrays")
  expect_equal(wci(limma::normalizeBetweenArrays(raw, "none"), y), wci(log2(t(counts)), y))
  fit <- limma::eBayes(limma::lmFit(logged))
  expect_refusal(wci_cluster(fit), "got MArrayLM; it is a fitted model")
  expect_refusal(wci_cluster(limma::decideTests(fit)), "got TestResults")
})

test_that("a Seurat object gives its normalised data or a reduction", {
  skip_if_not_installed("SeuratObject")
  cells <- SeuratObject::CreateSeuratObject(counts)
  cells$kind <- y
  SeuratObject::Idents(cells) <- c("B", "T")[y]
  expect_refusal(wci(cells, "kind"), "assay 'RNA' of X has no normalised data; run NormalizeData")

  cells <- SeuratObject::SetAssayData(cells, "data", log1p(counts))
  cells[["other"]] <- SeuratObject::CreateAssayObject(counts = t(abs(x)))
  scores <- `colnames<-`(x[, 1:2], c("PC_1", "PC_2"))
  cells[["pca"]] <- SeuratObject::CreateDimReducObject(scores, key = "PC_", assay = "RNA")
  expect_identical(wci(cells, "kind"), wci(log1p(t(counts)), y))
  expect_identical(wci(cells, "ident", assay.type = "other"), wci(abs(x), y))
  expect_identical(wci(cells, "ident", use.dimred = "pca"), wci(scores, y))
  expect_identical(read(cells)$source, "the data layer of assay 'RNA'")
  expect_identical(read(cells, use.dimred = 1)$source, "reduction 'pca'")
  expect_s4_class(gowci:::find_matrix(cells, assay_type = "other")$values, "dgCMatrix")
  expect_refusal(wci(cells, "type"), "meta.data has only: .*kind")
  expect_refusal(wci(cells, y, use.dimred = "umap"), "Reductions\\(X\\) has only: pca")
  expect_refusal(wci(cells[["RNA"]], y), "got Assay; pass the Seurat object")
  expect_refusal(wci(cells[["pca"]], y), "got DimReduc; pass the Seurat object")
})

test_that("experiments say which assay or reduction was read", {
  skip_if_not_installed("SingleCellExperiment")
  cells <- SingleCellExperiment::SingleCellExperiment(
    list(counts = counts, logcounts = t(x)), reducedDims = list(PCA = x)
  )
  expect_identical(read(cells)$source, "assay 'logcounts'")
  expect_identical(read(cells, assay.type = 1)$source, "assay 'counts'")
  expect_identical(read(cells, use.dimred = 1)$source, "reducedDim 'PCA'")
  expect_identical(read(SummarizedExperiment::SummarizedExperiment(counts))$source, "assay 1")
  expect_null(read(x)$source)
})

test_that("integer64 is read as numbers, even before bit64 is loaded", {
  skip_if_not_installed("bit64")
  whole <- round(9 * x)
  big <- `dim<-`(bit64::as.integer64(whole), dim(x))
  frame <- as.data.frame(whole)
  frame$f2 <- bit64::as.integer64(frame$f2)
  expect_identical(c(wci(big, y), wci(frame, y)), rep(wci(whole, y), 2))
  saveRDS(list(frame, big, whole), file <- tempfile())
  eval(bquote(isolated({
    indices <- sapply(readRDS(.(file)), wci, rep(1:2, 15))
    stopifnot(indices == indices[3])
  })))
})

test_that("a dist becomes a square matrix with its labels", {
  data <- read(dist(x))
  expect_identical(data$values, unname(as.matrix(dist(x))))
  expect_identical(data$row_names, rownames(x))
  expect_identical(c(data$is_distance, read(x)$is_distance), c(TRUE, FALSE))
  expect_refusal(read(structure(1:4, Size = 3, class = "dist")), "Size does not match")
  expect_refusal(read(dist(x), "kind"), "\"kind\", but a dist")
  expect_refusal(read(structure(dist(x), class = c("simil", "dist"))), "similarities")
})

test_that("a class that does not lie by rows is refused by name", {
  otu_table <- methods::setClass(
    "otu_table", contains = "matrix", slots = c(taxa_are_rows = "logical"), where = environment()
  )
  expect_refusal(wci_cluster(otu_table(counts, taxa_are_rows = TRUE)), "got otu_table.*t\\(X\\)")
  expect_identical(wci(otu_table(x, taxa_are_rows = FALSE), y), wci(x, y))
  expect_refusal(wci_cluster(structure(list(x), class = "spectra")), "got spectra.*which way round")
  expect_refusal(wci_cluster(stats::prcomp(x)), "got prcomp; pass its scores, X\\$x")
  expect_refusal(wci_cluster(array(x, c(30, 3, 2))), "3 dimensions")
  expect_refusal(wci_cluster("data.csv"), "read that first")
  expect_refusal(wci_cluster(as.list(as.data.frame(x))), "as.data.frame")
})

test_that("a Table of the arrow package is read through its stream", {
  # A package of that name with the two methods that gowci calls, over the C producer.
  dir.create(file.path(source <- tempfile(), "R"), recursive = TRUE)
  dir.create(library <- tempfile())
  writeLines(c("Package: arrow", "Version: 0.1"), file.path(source, "DESCRIPTION"))
  writeLines("export(as_record_batch_reader)", file.path(source, "NAMESPACE"))
  writeLines("as_record_batch_reader <- function(x) x$reader", file.path(source, "R", "reader.R"))
  system2(file.path(R.home("bin"), "R"), c("CMD INSTALL --no-test-load -l", library, source),
          stdout = FALSE, stderr = FALSE, env = "R_TESTS=")
  skip_if(isNamespaceLoaded("arrow"))
  loadNamespace("arrow", lib.loc = library)
  on.exit(unloadNamespace("arrow"))

  export <- function(to) .Call(producer()$move_stream, arrow_stream(x, y), to)
  reader <- structure(list2env(list(export_to_c = export)), class = "RecordBatchReader")
  table <- structure(list2env(list(reader = reader)), class = c("Table", "ArrowTabular"))
  expect_identical(c(wci(table, "label"), wci(reader, "label")), rep(wci(x, y), 2))
  expect_identical(read(table, "label")$feature_names, rep("f", 6))
  expect_identical(.Call(producer()$unreleased), 0L)
})

test_that("a misread file is refused with the option that reads it", {
  frame <- as.data.frame(round(x, 4), row.names = FALSE)
  lines <- utils::capture.output(utils::write.csv(frame, row.names = FALSE))
  check <- function(lines, message, ..., mended) {
    expect_refusal(wci(utils::read.csv(text = lines, ...), y), message)
    expect_identical(wci(do.call(utils::read.csv, c(list(text = lines, ...), mended)), y),
                     wci(frame, y))
  }
  check(chartr(",", ";", lines), "whole line.*sep = ';'", mended = list(sep = ";"))
  commas <- chartr(",.", ";,", lines)
  check(commas, "'-0,6265' at row 1.*dec = ','", sep = ";", mended = list(dec = ","))
  check(commas, "dec = ','", sep = ";", stringsAsFactors = TRUE, mended = list(dec = ","))
  check(c("Results,,,,,", lines), "title.*skip =", mended = list(skip = 1))
  expect_refusal(wci(utils::read.csv(text = paste0(lines, ",")), y), "'X' of X is empty")
  frame$f2[4] <- "n.d."
  expect_refusal(wci(frame, y), "'n.d.' at row 4.*na.strings = c\\('NA', 'n.d.'\\)")
})

test_that("what is not a measurement is refused or warned of, in R's words", {
  doubts <- function(...) suppressWarnings(wci_cluster(...))$warnings
  genes <- `rownames<-`(x, sprintf("ENSG%011d", 1:30))
  expect_match(doubts(genes)[["genes_in_rows"]], "pass t(X)", fixed = TRUE)
  expect_match(doubts(cbind(x, year = 2000 + 9 * y))[["column_split"]], "'year'")
  expect_match(doubts(unname(cbind(x, 1e4 * x[30:1, 1])))[["dominant_column"]], "^column 7")
  expect_refusal(valley_test(as.matrix(dist(x)), y), "metric = 'precomputed'")
  expect_equal(wci(dist(x), y), wci(x, y))
  frame <- data.frame(x, group = y)
  expect_warning(wci(frame, factor(frame$group)), "'group' of X holds the labels themselves")
  skip_if_not_installed("SingleCellExperiment")
  cells <- SingleCellExperiment::SingleCellExperiment(t(x), reducedDims = list(UMAP = x[, 1:2]))
  expect_match(doubts(cells, use.dimred = 1)[["embedding"]], "reducedDim 'UMAP'")
})

test_that("limits set after loading hold", {
  wci(x, y)
  Sys.setenv(GOWCI_AVAILABLE_MEMORY = "20M")
  on.exit(Sys.unsetenv("GOWCI_AVAILABLE_MEMORY"))
  expect_refusal(wci_cluster(matrix(0L, 1e5, 30)), "leaves it only 20 MB")
})
