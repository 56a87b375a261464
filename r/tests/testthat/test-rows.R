set.seed(1)
y <- rep(1:3, c(60, 40, 20))
kind <- c("T", "B", "NK")[y]
x <- matrix(rnorm(120 * 6), 120) + 10 * diag(6)[y, ]
frame <- data.frame(x, kind)
sorted <- frame[order(frame$X6), ]

test_that("shuffling or subsetting either side of a result gives the right rows", {
  skip_if_not_installed("tibble")
  named <- function(table) `rownames<-`(table, paste0("s", rownames(table)))
  namings <- list(identity, tibble::as_tibble, function(table) `rownames<-`(table, NULL), named)
  picks <- list(sample(120), sample(120, 90), which(y > 1))
  for (first in namings) for (second in namings) for (rows in picks) {
    part <- first(frame[rows, ])
    if (identical(first, identity) && identical(second, named)) {
      expect_refusal(annotate_clusters(part, valley_tree(named(frame), "kind")), "by name")
      next
    }
    found <- annotate_clusters(second(frame), valley_tree(part, "kind"))$gowci
    expect_identical(as.character(found), replace(kind, -rows, NA))
    found <- annotate_clusters(part, valley_tree(second(frame), "kind"))$gowci
    expect_identical(as.character(found), kind[rows])
  }
})

test_that("augment and markers follow the same rule", {
  skip_if_not_installed("generics")
  tree <- valley_tree(frame, "kind")
  expect_identical(as.character(generics::augment(tree, sorted)$.cluster), sorted$kind)
  expect_identical(as.character(annotate_clusters(sorted["kind"], tree)$gowci), sorted$kind)
  grown <- valley_tree(sorted[1:6])
  added <- generics::augment(grown, tibble::as_tibble(sorted))$.cluster
  expect_identical(as.integer(added), unname(grown$labels))
  expect_equal(markers(annotate_clusters(sorted, tree), tree), markers(frame, "kind"))
  coded <- data.frame(x, y)
  expect_equal(markers(coded, valley_tree(coded, "y")), markers(coded, "y"))
  expect_equal(markers(frame, valley_tree(frame[y > 1, ], "kind")), markers(frame[y > 1, ], "kind"))
  expect_warning(annotate_clusters(sorted, valley_tree(x)), "matched by position")
})

test_that("the tips of a Newick tree are matched by name, however they were respelled", {
  skip_if_not_installed("ape")
  newick <- function(X) {
    ape::read.tree(text = ape::write.tree(ape::as.phylo(hclust(dist(X), "ward.D2"))))
  }
  named <- `rownames<-`(x, paste0("s", 1:120))
  expect_equal(valley_tree(x, linkage = newick(x))$labels, y)
  expect_equal(valley_tree(frame[1:6], linkage = newick(sorted[1:6]))$labels, y)
  expect_equal(unname(valley_tree(named, linkage = newick(named))$labels), y)
  expect_refusal(valley_tree(x, linkage = newick(named)), "row names that it was built from")

  labels <- c("0", "1_a", "NK cell")[y]
  means <- rowsum(x, labels) / c(60, 40, 20)
  want <- valley_tree(x, labels, linkage = hclust(dist(means), "ward.D2"))$nodes
  rownames(means) <- c("g0", "g1-a", "NK cell") # as Seurat 5's BuildClusterTree() has them
  expect_equal(valley_tree(x, labels, linkage = newick(means))$nodes$size, want$size)
  expect_refusal(valley_tree(x, c("0", "1_a", "1-a")[y], linkage = newick(means)), "two of them")
})

test_that("what the first release read is still read", {
  index <- wci(x, y == 1)
  expect_identical(wci(x, ifelse(y == 1, "mutant", "")), index)
  expect_refusal(wci(x, ifelse(y == 1, "mutant", NA)), "missing a value at row 61")
  expect_identical(wci(structure(x, class = "scores"), y == 1), index)
  expect_warning(expect_equal(wci(mtcars, mtcars$am), 0.7107, tolerance = 1e-4), "'am' of X holds")
  expect_warning(wci_cluster(cor(t(x))), "symmetric")
  skip_if_not_installed("bluster")
  param <- ValleyTreeParam(bluster::HclustParam(method = "ward.D2", cut.params = list(k = 3)))
  expect_warning(bluster::clusterRows(cor(t(x)), param), "symmetric")
})

test_that("batches may have several columns, and one new sample may be a vector", {
  runs <- data.frame(frame, donor = c("p", "q"), run = rep_len(1:3, 120))
  tree <- valley_tree(runs, "kind", batch = c("donor", "run"))
  expect_identical(tree$nodes, valley_tree(x, kind, batch = paste(runs$donor, runs$run))$nodes)
  expect_identical(tree$nodes, valley_tree(x, kind, batch = runs[c("donor", "run")])$nodes)
  expect_identical(predict(tree, runs, batch = c("donor", "run")), tree$labels)
  expect_identical(predict(tree, x[120, ], batch = "q / 3"), 3L)
  expect_identical(predict(valley_tree(frame, "kind"), unlist(frame[70, 6:1])), 2L)
  runs$run[5] <- NA
  expect_refusal(valley_tree(runs, "kind", batch = c("donor", "run")), "missing a value at row 5")
})

test_that("dims chooses features, and predict remembers them", {
  expect_identical(wci(x, y == 1, dims = 3), wci(x[, 1:3], y == 1))
  tree <- valley_tree(x, dims = c(5, 2, 3))
  expect_identical(tree$nodes, valley_tree(x[, c(5, 2, 3)])$nodes)
  expect_identical(predict(tree, x), predict(tree, x[, c(5, 2, 3)]))
  expect_identical(markers(x, y, 1, dims = 3:2)$feature, 2:3)
  expect_refusal(wci_cluster(x, dims = 0:2), "cannot count from the end")
  expect_refusal(wci_cluster(x, dims = 7), "has only 6")
})

test_that("names that are not ASCII work in the C locale", {
  old <- Sys.getlocale("LC_CTYPE")
  on.exit(Sys.setlocale("LC_CTYPE", old))
  Sys.setlocale("LC_CTYPE", "C")
  gamma <- rawToChar(as.raw(c(0xce, 0xb3))) # as read.csv gives it
  table <- stats::setNames(frame, paste0(gamma, 1:7))
  expect_silent(tree <- valley_tree(table, "\u03b37"))
  expect_identical(tree$classifier$feature_names[1], "\u03b31")
  expect_identical(predict(tree, rev(table)), tree$labels)
  expect_identical(markers(table[120:1, ], tree, 1)$feature, names(table)[c(2, 3, 1)])
})

test_that("the layers of Seurat 5 are read where one holds every cell", {
  logs <- `colnames<-`(t(x), paste0("c", 1:120))
  choose <- function(...) gowci:::choose_layer(...names(), function(name) list(...)[[name]], "RNA")
  expect_identical(choose(counts = round(logs), data = logs, data.ctrl = logs), logs)
  expect_identical(choose(data.ctrl = logs), logs)
  expect_identical(choose(counts = logs, data = logs), logs)
  expect_null(choose(counts = round(logs), data = round(logs)))
  expect_null(choose(counts = logs))
  expect_refusal(choose(data.a = logs[, 1:9], data.b = logs[, -(1:9)]), "JoinLayers.. first, or")
  expect_refusal(choose(data = logs[, 1:9], data.b = logs[, -(1:9)]), "removing the layer")
})


test_that("rows are found again after rounding or a file, whichever columns vary", {
  skip_if_not_installed("tibble")
  table <- data.frame(0, `gene-a` = x[, 1], matrix(0, 120, 20), `2b` = x[, 2], check.names = FALSE)
  tree <- valley_tree(table, kind, n_resamples = 0)
  order <- sample(120)
  utils::write.csv(signif(table[order, ], 4), file <- tempfile(), row.names = FALSE)
  for (later in list(tibble::as_tibble(round(table, 3))[order, ], utils::read.csv(file))) {
    expect_identical(as.character(annotate_clusters(later, tree)$gowci), kind[order])
  }
  expect_warning(annotate_clusters(tibble::as_tibble(exp(table))[order, ], tree), "other values")
  expect_silent(annotate_clusters(exp(table), tree))
})

test_that("the label column of any kind of matrix is no marker", {
  skip_if_not_installed("Matrix")
  labelled <- cbind(`colnames<-`(x, letters[1:6]), kind = y)
  for (sparse in c(TRUE, FALSE)) {
    stored <- Matrix::Matrix(labelled, sparse = sparse)
    tree <- valley_tree(stored, "kind", n_resamples = 0)
    expect_identical(markers(stored, tree, n = 1)$feature, c("a", "b", "c"))
    expect_identical(markers(stored[120:1, ], tree, n = 1)$feature, c("a", "b", "c"))
  }
})

test_that("values that SPSS declares missing are missing", {
  skip_if_not_installed("haven")
  table <- data.frame(x)
  table$X2 <- haven::labelled_spss(replace(x[, 2], 7, 99), na_values = 99)
  expect_refusal(valley_test(table), "missing value .* row 7, column 2")
  table$X2 <- haven::labelled_spss(replace(x[, 2], 9, -98), na_range = c(-99, -90))
  expect_refusal(markers(table, y), "missing value .* row 9, column 2")
  labels <- haven::labelled_spss(replace(y, 9, 9), na_values = 9)
  expect_refusal(valley_tree(x, labels), "missing a value at row 9")
  expect_refusal(valley_tree(x, batch = labels), "missing a value at row 9")
  expect_identical(valley_tree(table, labels, ignore = NA)$cluster_names, c("1", "2", "3"))
})

test_that("grams beside years are named, and are not called counts", {
  births <- data.frame(
    age = rpois(120, 25), smoker = rbinom(120, 1, 0.4), visits = rpois(120, 1),
    grams = round(rnorm(120, 3000, 700))
  )
  expect_match(capture_warnings(valley_test(births)), "'grams' holds 99")
})

test_that("predict applies dims once", {
  tree <- valley_tree(x, y, dims = c(3:1, 4:6), n_resamples = 0)
  expect_identical(predict(tree, x, dims = c(3:1, 4:6)), tree$labels)
})
