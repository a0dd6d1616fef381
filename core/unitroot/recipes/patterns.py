"""A seasonal pattern that was fitted, as the step that takes it out."""

import numpy as np

from unitroot.data.patterns import Waves, harmonics
from unitroot.data.seasons import has_means
from unitroot.kernels.compiler import Floats
from unitroot.recipes.steps import SeasonalMeans, SeasonalWaves


def pattern_step(period: float, path: Floats, place: int) -> SeasonalMeans | SeasonalWaves:
    """`path` is what `without_fixed_patterns` took out of values that start at `place`."""
    if has_means(period, len(path)):
        return SeasonalMeans(
            means=path[(np.arange(round(period)) - place) % round(period)].tolist()
        )
    frequencies, scale = harmonics(period), np.abs(path).max() or 1.0
    weights = Waves(frequencies, len(path)).weights(path[np.newaxis] / scale)[0]
    weights[np.abs(weights) < 1e-9] = 0.0  # The harmonics that were not fitted.
    cosines, sines = scale * weights.reshape(-1, 2).T
    waves = (cosines + 1j * sines) * np.exp(1j * place * np.array(frequencies))
    return SeasonalWaves(period=period, cosines=waves.real.tolist(), sines=waves.imag.tolist())
