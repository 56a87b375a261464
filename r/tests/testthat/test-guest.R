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
    for (delay in c(0.05, 0.5)) {
      system(sprintf("(sleep %s; kill -INT %d) &", delay, Sys.getpid()))
      stopifnot(tryCatch(valley_tree(large, n_resamples = 1e5), interrupt = function(e) TRUE))
    }
    stopifnot(system.time(Sys.sleep(1))[["user.self"]] < 0.5, kilobytes("VmRSS") < before + 1e5)
  })
})

test_that("an interrupt stops BiocParallel's workers, and leaves them usable", {
  skip_if_not_installed("BiocParallel")
  isolated({
    rows <- matrix(rnorm(3e4), 3000)
    workers <- BiocParallel::bpstart(BiocParallel::MulticoreParam(2))
    grow <- function(count) valley_tree(rows, n_resamples = count, BPPARAM = workers)
    want <- grow(2)
    system(sprintf("(sleep 2; kill -INT %d) &", Sys.getpid()))
    stopifnot(tryCatch(grow(1e5), interrupt = function(e) TRUE), identical(grow(2), want))
    BiocParallel::bpstop(workers)
  })
})

test_that("under a cap on memory, a call gives its result or a memory error", {
  skip_if(!nzchar(Sys.which("prlimit")), "prlimit is not installed")
  isolated({
    cap <- function(bytes) system(sprintf("prlimit --pid %d --as=%s:", Sys.getpid(), bytes))
    is_refused <- function(megabytes, call) {
      cap(sprintf("%.0f", 1024 * (kilobytes("VmSize") + 1024 * megabytes)))
      failure <- tryCatch(call, error = identity)
      cap("unlimited")
      inherits(failure, "error") && grepl("allocate|needs about|ulimit", conditionMessage(failure))
    }
    stopifnot(is_refused(500, z_score()))
    want <- z_score()
    rows <- matrix(rnorm(1e6), ncol = 2)
    pair <- rep(1:250000, each = 2)
    caps <- c(60, 100, 150, 220, 330, 5000)
    refused <- sapply(caps, function(size) is_refused(size, valley_test(rows, replicate = pair)))
    stopifnot(refused[1], !refused[6], z_score() == want)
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
