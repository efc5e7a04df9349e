import numpy as np
import pytest
from scipy.stats import qmc

from scrflow.core.streams import random_stream
from scrflow.models.risk.sobol import BITS, sobol_replicates


@pytest.mark.parametrize(("draws", "dimension"), [(3, 2), (1000, 1), (2**14, 47), (2**19, 2)])
def test_the_points_are_scipys(draws, dimension):
    for number, points in enumerate(sobol_replicates(draws, dimension, 7, "x")):
        engine = qmc.Sobol(dimension, bits=BITS, rng=random_stream(7, "x", number))
        assert np.array_equal(points, engine.random(len(points)) + 2.0 ** -(BITS + 1))
