skip_if_not_installed("SingleCellExperiment")
skip_if_not_installed("tibble")

as_integers <- function(x) `storage.mode<-`(x, "integer")
as_sparse <- function(x) Matrix::Matrix(x, sparse = TRUE)

containers <- list(
  integer = as_integers,
  data_frame = as.data.frame,
  tibble = function(x) tibble::as_tibble(as_integers(x)),
  sparse = as_sparse,
  arrow = arrow_stream,
  expression_set = function(x) Biobase::ExpressionSet(t(x)),
  experiment = function(x) SummarizedExperiment::SummarizedExperiment(list(t(as_integers(x)))),
  single_cell = function(x) {
    assays <- list(counts = t(x)^2, logcounts = as_sparse(t(x)))
    SingleCellExperiment::SingleCellExperiment(assays)
  }
)

valley_calls <- list(valley = valley_test, valley_tree = valley_tree, pairs = compare_clusters)

valley_numbers <- function(r) {
  first <- if (inherits(r, "valley_test")) r else as.data.frame(r)[1, ]
  distinct <- if (inherits(r, "valley_pairs")) sum(r$pairs$outcome == "distinct")
  route <- match(first$route, c("valley", "tail"))
  c(first$log10_p_value, route, first$p_value, r$n_clusters, r$cluster_sizes[2], distinct)
}

run_case <- function(case, data, convert) {
  x <- convert(data$x)
  labels <- data[[case$labels]]
  noise <- utils::type.convert(case$noise, as.is = TRUE)
  batch <- if (case$batch == 1) seq_len(nrow(data$x)) %% 2 == 0
  if (case$call %in% names(valley_calls)) {
    call <- valley_calls[[case$call]]
    return(valley_numbers(call(x, labels, batch = batch, metric = case$metric, seed = case$seed)))
  }
  test <- function(call) {
    suppressWarnings(call(
      x, labels, n_sim = 200, null = case$null, noise = noise, refine = case$refine == 1,
      seed = case$seed, batch = batch, metric = case$metric
    ))
  }
  if (case$call == "wci") return(c(wci(x, labels), 0, 0, 0))
  r <- switch(case$call,
    cluster = c(wci_cluster(x, refine = case$refine == 1), z_score = 0, p_value = 0),
    sigclust = test(wci_sigclust),
    tree = test(wci_tree)
  )
  root <- if (case$call == "tree") r$nodes[1, ] else r
  c(root$statistic, root$z_score, root$p_value, r$n_clusters, r$cluster_sizes[2])
}

test_that("the shared cases give the same numbers through every container", {
  cases <- utils::read.table(file.path("cases", "cases.txt"), header = TRUE)
  for (case in split(cases, seq_len(nrow(cases)))) {
    data <- case_data(case$data)
    want <- run_case(case, data, identity)
    expect_true(all(abs(want - unlist(case[10:13])) <= c(1e-9, 1e-4, 1e-9, 0)))
    for (name in names(containers)) {
      expect_identical(run_case(case, data, containers[[name]]), want, label = name)
    }
  }
})

test_that("Bioconductor containers give their assays, reduced dimensions, labels and names", {
  data <- case_data("tall")
  cells <- containers$single_cell(data$x)
  cells$kind <- data$rare
  SingleCellExperiment::reducedDim(cells, "PCA") <- data$x[, 1:2]
  expect_identical(wci(cells, "kind", assay.type = "counts"), wci(data$x^2, data$rare))
  expect_identical(wci(cells, "kind", use.dimred = "PCA"), wci(data$x[, 1:2], data$rare))
  expect_named(wci_sigclust(cells, "kind", n_sim = 5)$labels, rownames(data$x))
  expect_refusal(wci(cells, "type"), "colData\\(X\\) has only: kind")
  expect_refusal(wci(cells, "kind", assay.type = "raw"), "counts, logcounts")
  expect_refusal(wci(data$x, data$rare, use.dimred = "PCA"), "for Bioconductor containers")
})

test_that("Arrow streams give labels, and are released once on errors too", {
  data <- case_data("tall")
  result <- wci_sigclust(arrow_stream(data$x, data$rare + 7L), "label", g = 0.5, n_sim = 5)
  expect_identical(result$labels, data$rare + 7L)
  expect_identical(result$statistic, wci(data$x, data$rare))
  expect_refusal(wci_cluster(arrow_stream(data$x, fault = "text")), "'f' of X holds text")
  expect_refusal(wci_cluster(arrow_stream(data$x, fault = "null")), "row 8, column 'f'")
  expect_refusal(wci_cluster(used <- arrow_stream(data$x, fault = "next_fails")), "on fire")
  expect_refusal(wci_cluster(used), "already released")
  expect_refusal(wci(arrow_stream(data$x), 1:3), "length 3")
  expect_identical(.Call(producer()$unreleased), 0L)
})

test_that("a fault in the library is an error, and the next call works", {
  data <- case_data("wide")
  expect_error(
    wci_cluster(arrow_stream(data$x, fault = "unreadable")), class = "gowci_internal_error"
  )
  expect_identical(wci_cluster(data$x)$cluster_sizes, c(21L, 3L))
})

test_that("nothing is misread in silence", {
  x <- case_data("tall")$x
  frame <- as.data.frame(x)
  expect_refusal(wci_cluster(cbind(frame, name = "a")), "'name' of X holds text.*drop it")
  expect_refusal(wci_cluster(cbind(frame, day = Sys.Date())), "'day' of X holds dates")
  expect_refusal(wci_cluster(cbind(frame, kind = factor(1:2))), "'kind' of X holds a factor")
  expect_refusal(wci_cluster(cbind(frame, X = 1:40)), "'X' of X looks like an ID")
  expect_refusal(wci_cluster(x + 0i), "complex numbers")
  expect_refusal(wci_cluster(cbind(x, "a")), "holds text")
  expect_refusal(wci_cluster(x[, 1]), "cbind")
  expect_refusal(wci_cluster(frame[1:2, ]), "at least 3 rows")
  expect_refusal(wci_cluster(frame[0]), "no columns")
  expect_refusal(wci_cluster(x * 0), "no variance")
  x[5, 3] <- NA
  for (convert in containers[c("integer", "data_frame", "sparse", "expression_set")]) {
    expect_refusal(wci_cluster(convert(x)), "row 5, column 3 \\('f3'\\).*row 5 is 's5'")
  }
})

test_that("B and T cells are two clusters", {
  skip_if_not_installed("ALL")
  script <- system.file("examples", "b_versus_t.R", package = "gowci")
  expect_output(source(script, local = TRUE), "B \\(95\\) and T \\(33\\) is stronger")
  expect_lt(result$p_value, 0.01)
})
