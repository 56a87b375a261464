"""A quick part of the calibration study. Limits allow for the fewer data sets."""

import numpy as np
import pytest
from threadpoolctl import threadpool_limits

import baseline
import calibrate
import calibrate_tree
import gowci
from trials import run_trial

pytestmark = pytest.mark.release


def rates(count, trial, *arguments):
    with threadpool_limits(1):
        return np.mean([run_trial(trial, arguments, number) for number in range(count)], axis=0)


@pytest.mark.parametrize(
    "design",
    [
        "62 × 2, deviations 5 and 1",
        "40 × 200, correlations 0.6",
        "40 × 200, feature means, one spike of 20",
    ],
)
def test_level(design):
    *ours, paper = rates(300, calibrate.level_trial, design)
    assert max(ours) <= 0.09
    assert ours[3] >= 0.015
    assert paper > 0.3


def test_weighting_and_rotation_add_power():
    conventional, _, default, _ = rates(40, calibrate.power_trial, 10, 2, 6)
    assert default >= conventional + 0.3
    *_, default, rotation = rates(40, calibrate.power_trial, 500, 30, 10)
    assert rotation >= max(0.9, default)


def test_tree_level_and_recovery():
    assert max(rates(200, calibrate_tree.level_trial, "62 × 2, deviations 5 and 1")) <= 0.1
    assert min(rates(30, calibrate_tree.recovery_trial, 8, 12)[:3]) >= 0.9


@pytest.mark.parametrize("shape", [(40, 7), (20, 90)])
def test_the_benchmarks_baseline_does_the_same_search(shape):
    X = np.random.default_rng(0).normal(size=shape)
    ours = [gowci.wci_cluster(X, g, refine=False).statistic for g in (0, 0.25, 0.5)]
    np.testing.assert_allclose(baseline.sweep_minima(X), ours)
