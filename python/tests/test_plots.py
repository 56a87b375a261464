import itertools

import matplotlib.pyplot as plt
import numpy as np
import pytest

import gowci
from support import blobs


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


def assert_no_text_overlaps(axes):
    figure = np.ravel(axes)[0].figure
    figure.canvas.draw()
    texts = []
    for ax in figure.axes:
        texts += [ax.title, ax.xaxis.label, ax.yaxis.label, *ax.texts, *ax.get_legend().texts]
        for axis in ax.xaxis, ax.yaxis:
            low, high = sorted(axis.get_view_interval())
            places = zip(axis.get_ticklocs(), axis.get_ticklabels(), strict=True)
            texts += [label for place, label in places if low <= place <= high]
    boxes = [(text.get_text(), text.get_window_extent()) for text in texts if text.get_text()]
    for (first, a), (second, b) in itertools.combinations(boxes, 2):
        assert not a.overlaps(b), f"{first!r} overlaps {second!r}"
    assert all(figure.bbox.contains(*box.p0) and figure.bbox.contains(*box.p1) for _, box in boxes)


@pytest.mark.filterwarnings("ignore:no valley separates")
def test_every_kind_is_legible(wide):
    X, groups = wide
    names = np.array(["a long name for the first group", r"$\broken{$", "c"])[groups]
    test = gowci.wci_sigclust(X, np.where(groups == 2, "rare", r"$\broken{$"), random_state=0)
    for result, kinds in (
        (test, ["null", "scores", "sizes", "eigenvalues", "valley"]),
        (gowci.wci_cluster(X), ["scores", "sweep"]),
        (gowci.wci_tree(X, names, null="rotation", random_state=0), ["dendrogram", "scores"]),
    ):
        for kind in kinds:
            assert_no_text_overlaps(result.plot(kind))
            plt.close("all")
    with pytest.raises(ValueError, match="kind must be one of"):
        test.plot("pie")


@pytest.mark.parametrize("count", [2, 16, 40])
def test_many_clusters_with_long_names_are_legible(count):
    rng = np.random.default_rng(0)
    truth = np.arange(24 * count) % count
    X = rng.normal(0, 9, (count, 8))[truth] + rng.normal(size=(len(truth), 8))
    names = np.array([f"CD14+ classical monocyte {k}" for k in truth], dtype=object)
    names[:: 2 * count] += " (cycling)"
    tree = gowci.valley_tree(X, names, n_resamples=1)
    labelings = {name: names == name for name in names[:count]}
    for axes in (
        tree.plot("scores"),
        tree.plot("valleys"),
        gowci.compare_clusters(X, names).plot(),
        gowci.compare_labelings(X, labelings, n_sim=20, random_state=0).plot(),
        gowci.valley_test(X, truth == 1).plot(),
        dendrogram := tree.plot(title="A title"),
    ):
        assert_no_text_overlaps(axes)
    shown = " ".join(" ".join(text.get_text().split()) for text in dendrogram.texts)
    assert all(name in shown for name in names)
    assert dendrogram.figure.get_suptitle() == "A title"
    colours = {tuple(points.get_facecolor()[0, :3]) for points in tree.plot("scores").collections}
    assert len(colours) == tree.n_clusters == count


def test_lines_far_from_the_null_stay_in_view(wide):
    X, groups = wide
    X[groups == 2] += 300
    labelings = {
        "rare": groups == 2,
        "the same": groups < 2,
        "odd": np.arange(24) % 2,
        "best": None,
    }
    results = gowci.compare_labelings(X, labelings, null="rotation", random_state=0)
    axes = results.plot()
    assert_no_text_overlaps(axes)
    for k, ax in enumerate(axes):
        low, high = ax.get_xlim()
        for line, result in zip(ax.lines, results.values(), strict=True):
            assert low < line.get_xdata()[0] == result.tested_statistics[k] < high
            assert f"z = {result.z_scores[k]:.2f}" in line.get_label()


def test_a_given_axes_is_used(tall):
    result = gowci.wci_sigclust(tall[0], random_state=0)
    figure, ax = plt.subplots()
    assert result.plot(ax=ax) is ax
    assert ax.get_title() == f"g = {result.g:g}"
    assert plt.get_fignums() == [figure.number]


def test_leaf_names_stay_inside_a_plain_subplot():
    X, truth = blobs(40, 30, 20)
    tree = gowci.valley_tree(X, np.array(["CD14+ classical monocytes", "B cells", "NK"])[truth])
    figure, (left, _) = plt.subplots(1, 2, figsize=(9, 4))
    tree.plot(ax=left)
    figure.canvas.draw()
    assert any("monocytes" in text.get_text() for text in left.texts)
    assert max(text.get_window_extent().x1 for text in left.texts) <= left.bbox.x1


def test_the_heat_map_follows_the_tree():
    x = np.random.default_rng(0).normal(size=(160, 2))
    x.T[:] += np.repeat([0, 100, 12, 112], 40)
    ax = gowci.compare_clusters(x, np.repeat(list("abcd"), 40)).plot()
    order = "".join(label.get_text() for label in ax.get_yticklabels())
    assert {order[:2], order[2:]} <= {"ac", "ca", "bd", "db"}


def boxes(collection):
    return [path.get_extents() for path in collection.get_paths()]


def test_the_null_plot_shows_p_and_the_draws_that_make_it():
    X, _ = blobs(60)
    for labels in None, np.arange(60) % 2:
        result = gowci.wci_sigclust(X, labels, n_sim=99, random_state=0)
        axes = result.plot()
        assert axes[0].figure.get_suptitle().startswith(f"p = {result.p_value:.3g}, allowing")
        for ax, p in zip(axes, result.p_values, strict=True):
            assert f"p = {p:.3g}" in ax.lines[0].get_label()
            assert "lower is stronger" in ax.get_xlabel()
            assert sum(box.height for box in boxes(ax.collections[-1])) == round(100 * p) - 1


def test_the_sides_of_one_hump_are_stacked():
    X, _ = blobs(400)
    halves = X[:, 1] + np.random.default_rng(1).normal(0, 0.3, 400) > 0
    for ax in gowci.valley_test(X, halves).plot(), gowci.valley_tree(X, halves).plot("valleys"):
        bars = [c for c in ax.collections if c.get_facecolor()[:, 3:].round(1).tolist() == [[0.7]]]
        first, second = map(boxes, bars)
        in_one_bin = [(a, b) for a in first for b in second if a.x0 == b.x0]
        assert in_one_bin
        assert all(min(a.y1, b.y1) - max(a.y0, b.y0) < 1e-9 for a, b in in_one_bin)


def test_no_title_of_a_valley_is_cut_short():
    X, truth = blobs(120, 120, 120)
    names = [f"type {kind}{row % 6}" for row, kind in enumerate(truth)]
    ax = gowci.valley_tree(X, names, n_resamples=0).plot("valleys")
    assert "node 0: 240 rows | 120 rows" in [text.get_text() for text in ax.texts]
    assert not any("..." in text.get_text() for text in ax.texts)
