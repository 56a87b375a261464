# Seurat objects, of version 4 and of version 5.

from_seurat <- function(X, label_names, assay_type, use_dimred) {
  need_package("SeuratObject")
  found <- if (is.null(use_dimred)) seurat_assay(X, assay_type) else seurat_reduction(X, use_dimred)
  found$samples_in_columns <- is.null(use_dimred)
  names <- if (found$samples_in_columns) rev(dimnames(found$values)) else dimnames(found$values)
  cells <- X[[]]
  if (!"ident" %in% names(cells)) cells$ident <- SeuratObject::Idents(X)[rownames(cells)]
  # An assay or a reduction may hold only some of the cells.
  cells <- cells[match(names[[1]], rownames(cells)), , drop = FALSE]
  c(found, list(
    labels = label_columns(cells, label_names, "X's meta.data"),
    row_names = names[[1]], feature_names = names[[2]]
  ))
}

seurat_reduction <- function(X, name) {
  reductions <- SeuratObject::Reductions(X)
  look_up(name, reductions, "use.dimred", "Reductions(X)")
  if (is.numeric(name)) name <- reductions[name]
  values <- SeuratObject::Embeddings(X, reduction = name)
  assay <- SeuratObject::DefaultAssay(X[[name]])
  cells <- if (isTRUE(assay %in% SeuratObject::Assays(X))) ncol(X[[assay]]) else 0
  lack <- sprintf(
    "reduction '%s' lacks %d of the %d cells of assay '%s', so those were left out; %s", name,
    cells - nrow(values), cells, assay, "to include them, normalise all cells and compute it again"
  )
  list(
    values = values, doubts = if (nrow(values) < cells) c(cells_left_out = lack),
    source = part_name("reduction", name, reductions),
    loadings = first_loadings(SeuratObject::Loadings(X[[name]], projected = FALSE))
  )
}

seurat_assay <- function(X, name) {
  assays <- SeuratObject::Assays(X)
  if (is.null(name)) name <- SeuratObject::DefaultAssay(X)
  look_up(name, assays, "assay.type", "Assays(X)")
  if (is.numeric(name)) name <- assays[name]
  assay <- X[[name]]
  is_layered <- is_a(assay, "StdAssay")
  values <- if (is_layered) data_layer(assay, name) else data_slot(assay)
  if (length(values) == 0) {
    abort("assay '", name, "' of X has no normalised data; run NormalizeData() first, or choose ",
          "a reduction with use.dimred")
  }
  raw <- if (is_layered) ncol(assay) - ncol(values) else cells_left_as_counts(assay)
  if (isTRUE(raw > 0)) {
    abort(raw, " of ", ncol(assay), " cells have no normalised data in assay '", name, "' of X, ",
          "as after merging with an object that was not normalised; run NormalizeData() again")
  }
  list(values = values, source = paste("the data layer of", part_name("assay", name, assays)))
}

data_slot <- function(assay) {
  if_normalised(methods::slot(assay, "data"), methods::slot(assay, "counts"))
}

# Merging gives the cells of an object that was not normalised their counts as their data.
cells_left_as_counts <- function(assay) {
  values <- methods::slot(assay, "data")
  counts <- methods::slot(assay, "counts")
  if (!identical(dim(values), dim(counts))) return(0)
  totals <- Matrix::colSums(counts)
  alike <- which(totals > 0 & totals %% 1 == 0 & Matrix::colSums(values) == totals)
  # Counts per million, scaled to each cell's own depth, would keep its total too.
  sum(Matrix::colSums(values[, alike, drop = FALSE] != counts[, alike, drop = FALSE]) == 0)
}

# Until it is normalised, an assay may give its counts as its data.
if_normalised <- function(values, counts) {
  stored <- if (is_a(values, "dgCMatrix")) values@x else if (is.matrix(values)) values
  first <- stored[seq_len(min(length(stored), 1e5))]
  if (is.null(stored) || any(first != round(first), na.rm = TRUE)) return(values)
  if (!identical(values, counts)) values
}

data_layer <- function(assay, name) {
  layers <- getExportedValue("SeuratObject", "Layers")(assay)
  read <- function(layer) getExportedValue("SeuratObject", "LayerData")(assay, layer = layer)
  choose_layer(layers, read, name)
}

# JoinLayers() on one sample leaves data.ctrl beside data, so data will do if it holds the
# cells of all such parts.
choose_layer <- function(layers, read, name) {
  parts <- layers[startsWith(layers, "data.")]
  whole <- if ("data" %in% layers) "data" else parts[1]
  if (is.na(whole)) return(NULL)
  values <- read(whole)
  for (part in setdiff(parts, whole)) {
    if (whole != "data" || !all(colnames(read(part)) %in% colnames(values))) {
      abort("assay '", name, "' of X is split into the layers ", toString(layers, width = 120),
            "; run JoinLayers() first", if (whole == "data") ", after removing the layer 'data'",
            ", or choose a reduction with use.dimred")
    }
  }
  counts <- sub("^data", "counts", whole)
  if_normalised(values, if (counts %in% layers) read(counts))
}
