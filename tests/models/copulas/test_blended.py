import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from scrflow.models.copulas.blended import fit_blended_vines
from scrflow.models.copulas.vine import gaussian_copula, sampler
from scrflow.models.margins.calibrated.book import say_of


def blended(residuals, lines, sizes):
    return fit_blended_vines(residuals, lines, {}, say_of(sizes), sizes, 1)


@pytest.mark.parametrize(("periods", "expected"), [(12, 0.25), (240, 0.02)])
def test_the_dependence_moves_from_the_regulators_to_the_datas(periods, expected):
    rng = np.random.default_rng(4)
    uncorrelated = np.linalg.qr(stats.zscore(rng.normal(size=(periods, 2))))[0]
    vine = blended(uncorrelated, ["Motor TPL", "Other motor"], [1, 1])
    scores = stats.norm.ppf(sampler(vine)(rng.random((32 * 512, 2))))
    assert np.corrcoef(scores.T)[0, 1] == approx(expected, abs=0.1)


def test_the_draws_are_those_of_pyvinecopulibs_gaussian_vine():
    rng = np.random.default_rng(0)
    vine = blended(rng.normal(size=(20, 4)) + rng.normal(size=(20, 1)), list("abcd"), [4, 1, 3, 2])
    uniforms = rng.random((vine.count * 16, 4))
    runs = zip(
        vine.correlations,
        *(np.split(u, vine.count) for u in (uniforms, sampler(vine)(uniforms))),
        strict=True,
    )
    for matrix, independent, dependent in runs:
        # pyvinecopulib conditions on the last variable first.
        oracle = gaussian_copula(np.array(matrix)[::-1, ::-1])
        assert oracle.inverse_rosenblatt(independent[:, ::-1])[:, ::-1] == approx(
            dependent, abs=1e-7
        )


@settings(max_examples=25)
@given(st.integers(0, 999), st.integers(0, 30), st.integers(2, 8))
def test_a_negligible_young_line_leaves_the_other_pairs_alone(seed, age, count):
    rng = np.random.default_rng(seed)
    residuals = rng.normal(size=(30, count + 1)) + rng.normal(size=(30, 1))
    residuals[: 30 - age, -1] = np.nan
    lines, sizes = [f"line {n}" for n in range(count + 1)], [*rng.uniform(1, 2, count), 1e-4]
    whole = np.array(blended(residuals, lines, sizes).correlations)
    without = blended(residuals[:, :-1], lines[:-1], sizes[:-1]).correlations
    assert whole[:, :-1, :-1] == approx(np.array(without), abs=1e-3)
    assert np.linalg.eigvalsh(whole).min() > 0
