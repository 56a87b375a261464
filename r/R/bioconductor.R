# Bioconductor's containers, which keep samples in columns.

from_experiment <- function(X, label_names, assay_type, use_dimred) {
  labels <- label_columns(SummarizedExperiment::colData(X), label_names, "colData(X)")
  found <- list(labels = labels, row_names = colnames(X), samples_in_columns = is.null(use_dimred))
  if (!is.null(use_dimred)) {
    if (!is_a(X, "SingleCellExperiment")) abort("use.dimred needs a SingleCellExperiment")
    reductions <- SingleCellExperiment::reducedDimNames(X)
    look_up(use_dimred, reductions, "use.dimred", "reducedDims(X)")
    values <- SingleCellExperiment::reducedDim(X, use_dimred)
    return(c(found, list(
      values = values, feature_names = colnames(values),
      source = part_name("reducedDim", use_dimred, reductions),
      loadings = first_loadings(attr(values, "rotation"))
    )))
  }
  assays <- SummarizedExperiment::assayNames(X)
  if (is.null(assays)) assays <- character(length(SummarizedExperiment::assays(X)))
  if (is.null(assay_type)) assay_type <- if ("logcounts" %in% assays) "logcounts" else 1
  look_up(assay_type, assays, "assay.type", "assays(X)")
  c(found, list(
    values = SummarizedExperiment::assay(X, assay_type, withDimnames = FALSE),
    feature_names = rownames(X), source = part_name("assay", assay_type, assays)
  ))
}

from_expression_set <- function(X, label_names, assay_type, use_dimred) {
  if (!is.null(use_dimred)) abort("use.dimred needs a SingleCellExperiment")
  assays <- Biobase::assayDataElementNames(X)
  if (is.null(assay_type)) assay_type <- "exprs"
  look_up(assay_type, assays, "assay.type", "assayData(X)")
  if (is.numeric(assay_type)) assay_type <- assays[assay_type]
  list(
    values = Biobase::assayDataElement(X, assay_type), samples_in_columns = TRUE,
    labels = label_columns(Biobase::pData(X), label_names, "pData(X)"),
    row_names = Biobase::sampleNames(X), feature_names = Biobase::featureNames(X),
    source = part_name("assay", assay_type, assays)
  )
}

# limma's EList and MAList, and edgeR's DGEList.
from_limma <- function(X, label_names) {
  samples <- if (is_a(X, "DGEList")) "samples" else "targets"
  labels <- label_columns(X[[samples]], label_names, paste0("X$", samples))
  if (is_a(X, "DGEList")) {
    values <- log_cpm(X)
    source <- "log2 CPM of the DGEList's counts"
  } else {
    element <- if (is_a(X, "EList")) "E" else "M"
    values <- X[[element]]
    source <- paste0("the ", class(X)[1], "'s ", element)
    if (!is.null(X[["weights"]])) source <- paste0(source, ", without its weights")
    if (length(dim(values)) != 2) abort("X$", element, " must be a matrix", kind = "type")
  }
  list(
    values = values, samples_in_columns = TRUE, labels = labels, source = source,
    row_names = colnames(values), feature_names = rownames(values)
  )
}

log_cpm <- function(X) {
  need_package("edgeR")
  tryCatch(edgeR::cpm(X, log = TRUE), error = function(failure) {
    abort("edgeR could not take the log CPM of X (", conditionMessage(failure), "); drop any ",
          "sample without reads, and any missing counts")
  })
}
