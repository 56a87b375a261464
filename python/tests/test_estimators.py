import pickle

import joblib
import numpy as np
import pandas as pd
import pytest
from sklearn.base import clone
from sklearn.cluster import KMeans
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler, scale
from sklearn.utils.estimator_checks import parametrize_with_checks

import gowci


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
