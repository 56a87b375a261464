# gowci inside somebody's R. Whatever could hang or crash runs in another.

test_that("forks and their descendants give the same result and leave no files", {
  isolated({
    want <- z_score()
    files <- list.files(tempdir())
    descend <- function(depth) {
      if (z_score() != want) return(FALSE)
      depth == 0 || parallel::mccollect(parallel::mcparallel(descend(depth - 1)))[[1]]
    }
    depths <- rep_len(c(3, numeric(49)), as.integer(Sys.getenv("GOWCI_TEST_FORKS", "500")))
    same <- parallel::mclapply(depths, descend, mc.cores = 2, mc.preschedule = FALSE)
    stopifnot(identical(unlist(same), depths >= 0), identical(list.files(tempdir()), files))
  })
})

test_that("BiocParallel's workers run whole tests, or only draws", {
  skip_if_not_installed("BiocParallel")
  isolated({
    want <- z_score()
    forks <- BiocParallel::MulticoreParam(2)
    stopifnot(unlist(BiocParallel::bplapply(1:4, z_score, BPPARAM = forks)) == want)
    x[1:10, ] <- x[1:10, ] + 3
    for (workers in list(forks, BiocParallel::SnowParam(2, manager.hostname = "127.0.0.1"))) {
      stopifnot(
        identical(test(x, BPPARAM = workers), test(x)),
        identical(wci_tree(x, seed = 1, BPPARAM = workers), wci_tree(x, seed = 1)),
        !BiocParallel::bpisup(workers)
      )
    }
  })
})

test_that("interrupts stop every phase, again and again", {
  isolated({
    want <- z_score()
    large <- matrix(rnorm(3000 * 4000), 3000)
    before <- kilobytes("VmRSS")
    for (delay in rep(c(0.05, 0.2, 0.5, 2), 2)) {
      for (data in list(large, x)) {
        system(sprintf("(sleep %s; kill -INT %d) &", delay, Sys.getpid()))
        stopifnot(tryCatch(test(data, n_sim = 1e7), interrupt = function(e) TRUE))
        stopifnot(z_score() == want)
      }
    }
    stopifnot(system.time(Sys.sleep(1))[["user.self"]] < 0.5, kilobytes("VmRSS") < before + 1e5)
  })
})

test_that("progress shows in interactive R or on request, and nowhere else", {
  has_bar <- function(output) any(grepl("draws", output))
  expect_true(has_bar(isolated(test(x, progress = TRUE))))
  for (interactive in c(TRUE, FALSE)) {
    output <- isolated(interactive = interactive, {
      system(sprintf("(sleep 3; kill -INT %d) &", Sys.getpid()))
      tryCatch(test(x, n_sim = 1e7), interrupt = identity)
    })
    expect_identical(has_bar(output), interactive)
  }
})

test_that("memory is refused early, stays steady and is given back", {
  skip_if_not_installed("Matrix")
  expect_error(
    wci_sigclust(Matrix::.sparseDiagonal(3e6)), "needs about .* GB.*available",
    class = "gowci_memory_error"
  )
  isolated({
    small <- x[1:10, 1:3]
    large <- matrix(rnorm(2e7), ncol = 40)
    for (i in 1:5000) test(small, n_sim = 2)
    invisible(gc())
    before <- kilobytes("VmRSS")
    for (i in 1:10000) test(small, n_sim = 2)
    invisible(gc())
    stopifnot(kilobytes("VmRSS") < before + 1e4)
    test(large, n_sim = 2)
    invisible(gc())
    stopifnot(kilobytes("VmHWM") > before + 1.5e5, kilobytes("VmRSS") < before + 7e4)
  })
})
