# Runs the job that `start` starts, and returns collect(job). An error or an interrupt
# cancels and frees it.
run_job <- function(start, collect, bar = progress_bar(FALSE), BPPARAM = NULL, n_threads = NULL,
                    stop_file = character()) {
  force(bar)
  job <- NULL
  on.exit({
    if (!is.null(job)) .Call(c_job_free, job)
    bar$close()
  })
  suspendInterrupts(job <- checked(start))
  if (!is.null(BPPARAM) && !BiocParallel::bpisup(BPPARAM)) {
    BiocParallel::bpstart(BPPARAM)
    on.exit(BiocParallel::bpstop(BPPARAM), add = TRUE)
  }
  repeat {
    state <- checked(.Call(c_job_wait, job, 20L))
    bar$show(state$draws_done, state$draws_total)
    if (state$finished) return(collect(job))
    if (any(file.exists(stop_file))) return(NULL)
    if (state$tasks_ready > 0) run_round(job, state$tasks_ready, BPPARAM, n_threads)
  }
}

worker_count <- function(BPPARAM) {
  if (is.null(BPPARAM)) return(NULL)
  if (!methods::is(BPPARAM, "BiocParallelParam")) {
    abort("BPPARAM must be a BiocParallelParam, got ", class(BPPARAM)[1], kind = "type")
  }
  max(1, BiocParallel::bpnworkers(BPPARAM))
}

# Gives each worker one task. They all share the same data, if they have any.
run_round <- function(job, ready, BPPARAM, n_threads) {
  count <- min(ready, worker_count(BPPARAM))
  tasks <- lapply(seq_len(count), function(k) checked(.Call(c_task_next, job, k == 1)))
  requests <- lapply(tasks, `[[`, "request")
  replies <- stoppably(function(stop_file) {
    tryCatch(
      BiocParallel::bplapply(
        requests, run_task, n_threads = max(1, n_threads), shared = tasks[[1]]$shared,
        stop_file = stop_file, BPPARAM = BPPARAM
      ),
      error = function(e) abort("a worker failed: ", conditionMessage(e), kind = "internal")
    )
  })
  for (k in seq_len(count)) checked(.Call(c_task_complete, job, tasks[[k]]$id, replies[[k]]))
}

# BiocParallel cannot recall a task, and replies that nobody collects spoil its next call. So an
# interrupt makes the file that the workers watch for, and takes effect once they have answered.
stoppably <- function(wait) {
  stop_file <- tempfile("gowci-stop-")
  interruption <- NULL
  on.exit(unlink(stop_file))
  value <- withCallingHandlers(wait(stop_file), interrupt = function(condition) {
    if (!is.null(interruption)) return()
    interruption <<- condition
    file.create(stop_file)
    message("gowci is stopping its workers; interrupt again to leave them")
    tryInvokeRestart("resume")
  })
  if (is.null(interruption)) return(value)
  signalCondition(interruption)
  invokeRestart("abort")
}

run_task <- function(request, n_threads, shared = raw(), stop_file = character()) {
  collect <- function(job) checked(.Call(c_draws_get, job))
  run_job(.Call(c_draws_start, c(request, shared), n_threads), collect, stop_file = stop_file)
}
