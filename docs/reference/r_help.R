# Turns the help pages in the first folder given into pages of the site, in the second.
folders <- commandArgs(TRUE)
dir.create(folders[2], showWarnings = FALSE, recursive = TRUE)
for (file in list.files(folders[1], "[.]Rd$", full.names = TRUE)) {
  topic <- sub("[.]Rd$", "", basename(file))
  html <- paste(utils::capture.output(tools::Rd2HTML(file)), collapse = "\n")
  body <- sub("(?s).*?(<h2>.*)</div>\\s*</body>.*", "\\1", html, perl = TRUE)
  page <- c(paste("#", topic), "", "````{raw} html", body, "````")
  writeLines(page, file.path(folders[2], paste0("r-", topic, ".md")))
}
