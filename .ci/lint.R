# Lints all R code by the package's settings. Run it from the project's root.
options(lintr.linter_file = normalizePath("r/.lintr"))
folders <- c(".ci", "docs", "python", "r")
files <- list.files(folders, "[.](R|Rmd)$", recursive = TRUE, full.names = TRUE)
lints <- unlist(lapply(files, lintr::lint), recursive = FALSE)
invisible(lapply(lints, print))
cat(length(files), "R files,", length(lints), "lints\n")
quit(status = length(lints) > 0)
