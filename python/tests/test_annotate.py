"""Results as other packages keep them."""

import anndata
import numpy as np
import pandas as pd
import pytest
from scipy.cluster import hierarchy

import gowci

pytestmark = pytest.mark.filterwarnings("ignore::gowci.GowciWarning")


@pytest.fixture
def cells():
    rng, kinds = np.random.default_rng(0), np.repeat([0, 0, 1, 2, 2], [40, 40, 30, 15, 3])
    data = anndata.AnnData(rng.normal(size=(128, 6)) + 15 * np.eye(6)[kinds])
    data.obs_names = [f"cell{i}" for i in range(128)]
    names = np.repeat(["CD8 T", "CD4 T", "B", "NK", None], [40, 40, 30, 15, 3])
    data.obs["type"] = pd.Categorical(names, ["NK", "CD8 T", "B", "CD4 T"])
    return data


@pytest.mark.parametrize("grow", [gowci.valley_tree, gowci.wci_tree])
def test_merged_names_survive_a_file(cells, grow, tmp_path):
    tree = grow(cells, "type", ignore=[None], random_state=2**64 - 1)
    cells.uns["merged_colors"], cells.uns["own"] = ["red"], tree.to_frame()
    tree.annotate(cells, key="merged")
    cells.write_h5ad(tmp_path / "a.h5ad")
    back = anndata.read_h5ad(tmp_path / "a.h5ad")
    assert list(back.obs["merged"].cat.categories) == ["NK", "CD8 T + CD4 T", "B"]
    assert back.obs["merged"].cat.codes.tolist() == [1] * 80 + [2] * 30 + [0] * 15 + [-1] * 3
    assert back.uns["merged"]["table"]["size"].tolist() == [node.size for node in tree.nodes]
    assert (back.uns["merged"]["seed"], "merged_colors" in back.uns) == (2**64 - 1, False)


@pytest.mark.parametrize("test", [gowci.wci_sigclust, gowci.valley_test])
def test_a_given_split_keeps_its_order(cells, test, tmp_path):
    result = test(cells, "type", ignore=[None, "CD4 T", "CD8 T"])
    result.annotate(cells)
    cells.write_h5ad(tmp_path / "a.h5ad")
    back = anndata.read_h5ad(tmp_path / "a.h5ad")
    assert back.obs["gowci"].equals(cells.obs["type"].cat.set_categories(["NK", "B"]))
    assert back.uns["gowci"]["p_value"] == result.p_value


@pytest.mark.parametrize("find", [gowci.wci_cluster, gowci.valley_tree, gowci.valley_test])
def test_rows_are_matched_by_name(cells, find, tmp_path):
    part = cells[np.random.default_rng(1).permutation(110)]
    result = find(part)
    result.annotate(cells)
    assert cells.obs["gowci"].cat.codes.tolist() == [0] * 80 + [1] * 30 + [-1] * 18
    cells.write_h5ad(tmp_path / "a.h5ad")
    with pytest.raises(ValueError, match="no row 'cell110'"):
        result.annotate(cells.obs[100:].copy())
    with pytest.raises(ValueError, match="110 rows and the data has 128"):
        find(np.asarray(part.X)).annotate(cells)
    with pytest.raises(TypeError, match="AnnData"):
        result.annotate(cells.X)


def test_an_untested_tree_can_be_written(cells, tmp_path):
    gowci.wci_tree(cells, min_size=500).annotate(cells)
    cells.write_h5ad(tmp_path / "a.h5ad")
    assert set(anndata.read_h5ad(tmp_path / "a.h5ad").obs["gowci"]) == {"0"}


def test_scipy_linkage(cells):
    tree = gowci.valley_tree(cells, "type", ignore=[None])
    clusters, rows = tree.to_linkage(), tree.to_linkage("rows")
    for linkage in clusters, rows:
        assert hierarchy.is_valid_linkage(linkage)
        assert hierarchy.is_monotonic(linkage)
    drawn = hierarchy.dendrogram(clusters, labels=tree.cluster_names, no_plot=True)
    assert drawn["leaves"] == [node.cluster for node in tree.nodes if node.cluster >= 0]
    cut = hierarchy.fcluster(rows, 0.5, "distance")
    assert np.array_equal(pd.factorize(cut)[0], pd.factorize(tree.labels[:125])[0])
    halves = np.bincount(hierarchy.fcluster(rows, 2, "maxclust"))[1:]
    assert sorted(halves) == [tree.nodes[0].smaller_size, tree.nodes[0].larger_size]
    with pytest.raises(ValueError, match="one cluster"):
        gowci.valley_tree(cells[:80]).to_linkage()
