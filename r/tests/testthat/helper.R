case_data <- function(name) {
  table <- unname(as.matrix(utils::read.table(file.path("cases", paste0(name, ".txt")))))
  x <- table[, -1] + 0
  dimnames(x) <- list(paste0("s", seq_len(nrow(x))), paste0("f", seq_len(ncol(x))))
  list(x = x, groups = table[, 1], rare = table[, 1] == 2)
}

expect_refusal <- function(call, message) {
  testthat::expect_error(call, message, class = "gowci_error")
}

# Debian has no nanoarrow, so a small C producer makes the same kind of object.
producer <- local({
  built <- NULL
  function() {
    if (is.null(built)) {
      dir.create(folder <- tempfile())
      file.copy(c("stream.c", "producer.c", "producer.h", "gowci_arrow.h"), folder)
      sources <- file.path(folder, c("stream.c", "producer.c"))
      system2(file.path(R.home("bin"), "R"), c("CMD SHLIB", shQuote(sources)), stdout = FALSE)
      built <<- dyn.load(file.path(folder, paste0("stream", .Platform$dynlib.ext)))
    }
    built
  }
})

faults <- c(none = 0L, text = 1L, null = 2L, next_fails = 4L, unreadable = 6L)

arrow_stream <- function(x, labels = NULL, fault = "none") {
  .Call(producer()$make_stream, x, labels, faults[[fault]])
}

# Runs code in another R, where a hang or crash cannot hurt the tests. Returns its output.
isolated <- function(code, interactive = FALSE) {
  script <- tempfile(fileext = ".R")
  writeLines(c(
    "library(gowci)",
    "set.seed(1)",
    "x <- matrix(rnorm(30 * 60), 30)",
    "test <- function(...) suppressWarnings(wci_sigclust(..., seed = 1))",
    "z_score <- function(...) {",
    "  test(x, n_sim = 20)$z_score + sum(valley_tree(x, n_resamples = 2)$nodes$separation)",
    "}",
    "kilobytes <- function(field) {",
    "  as.numeric(gsub('\\\\D', '', grep(field, readLines('/proc/self/status'), value = TRUE)))",
    "}",
    deparse(call("{", substitute(code), quote(writeLines("finished")))),
    "quit()"
  ), script)
  output <- suppressWarnings(system2(
    file.path(R.home("bin"), "R"), c("--no-echo", "--no-save", if (interactive) "--interactive"),
    stdin = script, stdout = TRUE, stderr = TRUE, timeout = 300, env = "R_TESTS="
  ))
  testthat::expect(any(grepl("finished$", output)), paste(output, collapse = "\n"))
  invisible(output)
}
