# Errors for what cannot be read, each with a way to make it readable.

ways_by_class <- c(
  EListRaw = "its intensities are not logged, so pass limma::normalizeBetweenArrays(X)",
  RGList = "its intensities are not logged, so pass limma::normalizeWithinArrays(X)",
  MArrayLM = "it is a fitted model, so pass the data that it was fitted to",
  DGEGLM = "it is a fitted model, so pass the DGEList that it was fitted to",
  DGELRT = "it holds tests of genes, so pass the DGEList that they came from",
  DGEExact = "it holds tests of genes, so pass the DGEList that they came from",
  TopTags = "it holds tests of genes, so pass the DGEList that they came from",
  TestResults = "it holds tests of genes, so pass the data that they came from",
  Assay = "pass the Seurat object, and name this assay as assay.type",
  StdAssay = "pass the Seurat object, and name this assay as assay.type",
  DimReduc = "pass the Seurat object, and name this reduction as use.dimred",
  MultiAssayExperiment = "choose one of its experiments with X[[name]]",
  TermDocumentMatrix = "its documents are in columns, so pass t(X)",
  otu_table = "its taxa are in rows, so pass t(X)",
  eSet = "its samples are in columns, so pass t(Biobase::exprs(X))",
  marrayNorm = "its samples are in columns, so pass t(marray::maM(X))",
  simil = "it holds similarities, so pass the data that they came from",
  prcomp = "pass its scores, X$x",
  princomp = "pass its scores, X$scores",
  hclust = "pass the data as X, and this tree as the linkage of wci_tree",
  dendrogram = "pass the data as X, and this tree as the linkage of wci_tree",
  tbl_lazy = "pass dplyr::collect(X)",
  character = "if it names a file, read that first, as with read.csv",
  list = "pass the element that holds the matrix, or if each is a feature, as.data.frame(X)"
)

refuse_class <- function(X) {
  known <- Filter(function(name) is_a(X, name), names(ways_by_class))
  way <- if (length(known) > 0) {
    ways_by_class[[known[1]]]
  } else if (is.numeric(X) && length(dim(X)) < 2 && (!is.object(X) || is_a(X, c("ts", "table")))) {
    "for one feature, use cbind(X)"
  } else if (length(dim(X)) > 2) {
    paste("it has", length(dim(X)), "dimensions, so choose a slice with one row for each sample")
  } else {
    paste("gowci cannot know which way round it is or what its numbers mean, so pass them as a",
          "plain matrix, and transpose that with t() if samples are its columns")
  }
  abort("X must be a matrix or data frame with observations in rows, got ", class(X)[1], "; ", way,
        kind = "type")
}

time_classes <- c(
  "Date", "POSIXt", "difftime", "ITime", "times", "yearmon", "yearqtr", "nanotime", "Timespan"
)

is_feature <- function(values) {
  is.numeric(values) && NCOL(values) == 1 && !(is.object(values) && is_a(values, time_classes))
}

# Says what a column holds in place of numbers. The header is all of its table's names.
refuse_column <- function(values, name, header) {
  is_empty <- is.logical(values) && length(values) > 0 && all(is.na(values))
  if (is.character(values) || is_empty || is_misread_factor(values)) {
    cells <- as.character(utils::head(values, 1e5))
    ask("refuse_text", list(
      name = printable(name), cells = printable(cells), header = printable(header), reader = "r"
    ))
  }
  problem <- if (is_a(values, time_classes)) {
    "dates or times; drop it, or name it as labels or batch"
  } else if (is.factor(values)) {
    "a factor; drop it, or name it as labels or batch"
  } else if (is.logical(values)) {
    "logical values; drop it, name it as labels or batch, or convert it with as.numeric()"
  } else if (is.complex(values)) {
    "complex numbers; take their real parts or moduli"
  } else if (is.numeric(values)) {
    "a matrix; spread it into columns with do.call(data.frame, X)"
  } else {
    paste0("a ", class(values)[1], ", not one number for each row; drop it")
  }
  abort("column '", name, "' of X holds ", problem, kind = "type")
}

# Fails if the table lacks a column that is named, or if whole lines became its row names.
check_header <- function(X, label_names) {
  if (ncol(X) == 0 && isTRUE(grepl("[;,|\t]", rownames(X)[1], useBytes = TRUE))) {
    refuse_column(rownames(X), "row.names", "row.names")
  }
  absent <- label_names[is.na(places_among(label_names, X))]
  if (length(absent) > 0) {
    header <- printable(as.character(colnames(X)))
    ask("refuse_name", list(name = printable(absent[1]), header = header, reader = "r"))
  }
}

# With stringsAsFactors, numbers that were read as text have a level for nearly every row.
is_misread_factor <- function(values) is.factor(values) && nlevels(values) > length(values) / 2

# The library takes no NA as text.
printable <- function(text) replace(text, is.na(text), "")

# Says what a matrix holds in place of numbers.
refuse_piece <- function(piece) {
  if (!is.character(piece)) {
    contents <- if (is.complex(piece)) "complex numbers" else paste("values of type", typeof(piece))
    abort("X holds ", contents, ", not real numbers; convert them first", kind = "type")
  }
  words <- piece[!is.na(piece) & is.na(suppressWarnings(as.numeric(piece)))]
  if (length(words) == 0) {
    abort("X holds text, such as '", piece[1], "'; convert it with storage.mode(X) <- \"double\"",
          kind = "type")
  }
  abort("X holds text, such as '", words[1], "', and one such cell makes a whole matrix text; ",
        "drop any names or labels before as.matrix() or t(), or pass the data frame", kind = "type")
}
