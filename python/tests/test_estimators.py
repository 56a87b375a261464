import pickle

import joblib
import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from sklearn.base import clone
from sklearn.cluster import KMeans
from sklearn.exceptions import NotFittedError
from sklearn.model_selection import GridSearchCV, KFold
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler, scale
from sklearn.utils.estimator_checks import parametrize_with_checks

import gowci
from support import blobs


@pytest.mark.filterwarnings("ignore::gowci.GowciWarning")
@parametrize_with_checks(
    [gowci.WeightedSigClust(), gowci.WCIClustering(), gowci.WCITree(), gowci.ValleyTree()]
)
def test_scikit_learn_checks(estimator, check):
    check(estimator)


def test_pipeline_clone_and_pickle(tall, tmp_path):
    X, groups = tall
    pipeline = make_pipeline(StandardScaler(), gowci.WeightedSigClust(random_state=0))
    fitted = clone(pipeline).fit(X, weightedsigclust__labels=groups == 2)
    joblib.dump(fitted, tmp_path / "saved")
    want = gowci.wci_sigclust(scale(X), groups == 2, random_state=0)
    for restored in pickle.loads(pickle.dumps(fitted)), joblib.load(tmp_path / "saved"):
        assert restored[-1].p_value_ == want.p_value
        assert restored[-1].z_score_ == pytest.approx(want.z_score)


def test_other_clusterers_are_tested_and_pruned(tall):
    X, groups = tall
    k_means = KMeans(2, n_init=3, random_state=0)
    test = gowci.WeightedSigClust(clusterer=k_means).fit(X)
    assert not hasattr(k_means, "labels_")
    assert np.array_equal(test.labels_, k_means.fit_predict(X))
    tree = gowci.WCITree(KMeans(5, n_init=10, random_state=0), random_state=0)
    assert np.array_equal(tree.fit_predict(X), groups)
    with pytest.raises(ValueError, match="not both"):
        tree.fit(X, labels=groups)


def test_data_frames_keep_their_names(tall):
    X, groups = tall
    frame = pd.DataFrame(X, columns=list("abcd")).assign(rare=groups == 2)
    test = gowci.WeightedSigClust(g=0.5).fit(frame, labels="rare")
    assert test.result_.statistic == gowci.wci(X, groups == 2)
    assert (list(test.feature_names_in_), test.n_features_in_) == (list("abcd"), 4)


SPLITTERS = gowci.WCIClustering(), gowci.WeightedSigClust(n_sim=20, random_state=0)


@pytest.mark.parametrize("estimator", SPLITTERS)
def test_a_split_can_be_cross_validated(estimator):
    X, truth = blobs(90, 30)
    folds = KFold(3, shuffle=True, random_state=0)
    search = GridSearchCV(estimator, {"g": [0, 0.5]}, scoring="adjusted_rand_score", cv=folds)
    assert search.fit(X, truth).cv_results_["mean_test_score"].tolist() == [1, 1]
    restored = pickle.loads(pickle.dumps(search.best_estimator_))
    assert np.array_equal(restored.predict(X), restored.labels_)


def test_a_given_split_predicts_its_own_labels():
    X, truth = blobs(90, 30)
    names, plate = np.array(["tumour", "normal"])[truth], np.arange(120) % 2
    X += 30 * plate[:, None]
    test = clone(SPLITTERS[1]).fit(X, labels=names, batch=plate)
    assert test.predict(X, batch=plate).tolist() == names.tolist()
    assert test.predict([X[0] + 99], batch=[0], reject=0.02).tolist() == [None]


@pytest.mark.parametrize("estimator", [*SPLITTERS, gowci.ValleyTree(), gowci.WCITree()])
def test_a_failed_fit_leaves_nothing_fitted(estimator):
    X, _ = blobs(30, 20)
    estimator = clone(estimator).fit(X)
    with pytest.raises(ValueError, match="missing"):
        estimator.fit(np.full((20, 3), np.nan))
    with pytest.raises(NotFittedError):
        estimator.predict(X)


def test_a_clusterer_gets_exactly_the_features():
    X, _ = blobs(30, 20)
    pruning = gowci.ValleyTree(KMeans(2, n_init=1))
    named_like_a_feature = pd.Series(["x", "y"] * 25, name=0)
    assert pruning.fit(pd.DataFrame(X), batch=named_like_a_feature).clusterer_.n_features_in_ == 5
    for stored in sparse.coo_matrix(X), sparse.dok_array(X):
        assert pruning.set_params(dims=3).fit(stored).clusterer_.n_features_in_ == 3
