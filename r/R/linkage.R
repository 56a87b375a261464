# Trees from hclust() and its kin, as the library's options.

# Returns the library's options, and any doubts about the rows.
encode_linkage <- function(linkage, data, over_clusters) {
  if (is.null(linkage)) return(list())
  rows <- if (inherits(linkage, "dendrogram")) stats::order.dendrogram(linkage)
  tree <- as_hclust(linkage, rows)
  n <- nrow(tree$merge) + 1
  leaves <- if (length(tree$labels) == n) label_names(tree$labels)
  if (identical(leaves, label_names(sort(rows)))) leaves <- NULL # as.dendrogram() numbered them
  nodes <- match(t(tree$merge), c(-seq_len(n), seq_len(n - 1)))
  options <- list(
    merges = ifelse(is.na(nodes), -1, nodes - 1), heights = tree$height,
    linkage_distance = label_names(c(tree$dist.method, NA)[1])
  )
  if (over_clusters) return(list(options = c(options, list(leaf_names = leaves))))

  is_branch <- !is.null(rows) && (n < data$n || max(rows) > n)
  # Leaves without names were never rows of a sorted data frame, which keeps its old numbers.
  found <- match_rows(
    "linkage", row_side(data$n, data$row_names, data$is_numbered, named_by_text = TRUE),
    row_side(n, leaves, numbered = is.null(leaves) && !is_branch), partial = is_branch,
    positions = if (is_branch) sort(rows), unordered = isTRUE(tree$unordered)
  )
  if (sum(!is.na(found$order)) == n) { # the library refuses more leaves than there are rows
    options$leaf_rows <- match(seq_len(n), found$order)
  }
  list(options = options, doubts = found$doubts)
}

as_hclust <- function(linkage, rows) {
  if (length(rows) == 1) abort("linkage is a single leaf, with no split to test")
  if (!is.null(rows)) {
    # as.hclust() needs leaves numbered from 1, which those of a branch are not.
    renumber <- function(leaf) replace(leaf, 1, sum(rows <= as.vector(leaf)))
    linkage[] <- rapply(unclass(linkage), renumber, how = "replace")
  }
  if (inherits(linkage, "phylo")) linkage <- from_phylo(linkage)
  if (inherits(linkage, c("dendrogram", "twins"))) linkage <- stats::as.hclust(linkage)
  if (!inherits(linkage, "hclust") || !is.numeric(linkage$merge) || NCOL(linkage$merge) != 2) {
    abort("linkage must be a tree from hclust(), got ", class(linkage)[1], kind = "type")
  }
  linkage
}

# Seurat's BuildClusterTree() gives one of these.
from_phylo <- function(tree) {
  tips <- length(tree$tip.label)
  children <- split(tree$edge[, 2], tree$edge[, 1])
  if (any(lengths(children) != 2)) abort("linkage must be rooted, with two branches at each node")
  nodes <- setdiff(tree$edge[, 1], tree$edge[, 2])
  for (k in seq_along(children)) {
    nodes <- c(nodes, Filter(function(node) node > tips, children[[as.character(nodes[k])]]))
  }
  pairs <- do.call(rbind, children[as.character(rev(nodes))])
  merge <- ifelse(pairs <= tips, -pairs, match(pairs, rev(nodes)))
  # A Newick file numbers its tips as it meets them, whereas as.phylo() keeps the rows' order.
  unordered <- !is.unsorted(tree$edge[tree$edge[, 2] <= tips, 2])
  structure(list(merge = merge, labels = tree$tip.label, unordered = unordered), class = "hclust")
}
