"""The sieve wild bootstrap (Cavaliere and Taylor 2009)."""

import numpy as np

from unitroot import costs
from unitroot.inference.distributions import Resampled
from unitroot.inference.null_draws import answerable, block_sizes, replication_cost
from unitroot.kernels.compiler import Floats
from unitroot.kernels.detrending import ols_detrend
from unitroot.kernels.draws import arma_filter, generator, sieve_walks
from unitroot.kernels.vectors import rescale
from unitroot.models import Notice
from unitroot.options.lags import LagOptions, schwert
from unitroot.sample import Outcome, Sample, Shape
from unitroot.spec import UnivariateSpec

_LARGEST_ROOT = 0.99
_NONE = np.empty(0)

_EXPLOSIVE = Notice(
    code="explosive_sieve",
    message="The autoregression fitted to the differences is explosive or nearly so, and was "
    "shrunk for the bootstrap. The series may have a second unit root: test its differences.",
)


class _Sieve(LagOptions):
    """The regression whose residuals are resampled, with the test's deterministic terms."""

    degree: int

    @property
    def terms(self) -> int:
        return self.degree + 1


def _fit_sieve(spec: UnivariateSpec, series: Floats) -> tuple[Floats, Floats]:
    """One shock for each observation, and the lag coefficients β."""
    if spec.null_hypothesis == "random_walk":
        # Autocorrelated steps are the alternative here, so none may be put back in.
        shocks, lag_coefficients = ols_detrend(np.diff(series), spec.terms - 1)[0], _NONE
    else:
        sieve = _Sieve(test="sieve", degree=spec.terms - 1, lag_method="maic")
        detrended = ols_detrend(series, spec.terms)
        regression = sieve.regress(detrended, Shape(series.shape[1]), spec.terms)
        lags = max(int(regression.lags[0]), 0)
        shocks, lag_coefficients = (
            regression.residuals()[0],
            regression.coefficients[0, 1 : 1 + lags],
        )
        # The regression has no residuals for the first changes: take earlier lags as zero.
        early = arma_filter(np.diff(detrended[:, : lags + 1]), _NONE, -lag_coefficients)[0]
        shocks[:lags] = early - regression.gamma * detrended[0, :lags]
    start = np.sqrt(np.mean(shocks[: schwert(len(shocks))] ** 2))
    return np.concatenate([[start], shocks]), lag_coefficients


def _stabilized(lag_coefficients: Floats) -> tuple[Floats, list[Notice]]:
    """Explosive draws would not be series with one unit root, so pull all the roots in."""
    if not np.abs(lag_coefficients).sum() >= 1:
        return lag_coefficients, []
    largest = np.abs(np.roots([1, *-lag_coefficients])).max()
    if largest < 1:
        return lag_coefficients, []
    powers = np.arange(1, len(lag_coefficients) + 1)
    return lag_coefficients * (_LARGEST_ROOT / largest) ** powers, [_EXPLOSIVE]


def bootstrap_null(
    spec: UnivariateSpec, sample: Sample, outcome: Outcome, rng: np.random.Generator | None = None
) -> tuple[Resampled, list[Notice]]:
    """The null distribution for a sample of one series, by rerunning the whole procedure."""
    rng = rng or generator(spec.seed)
    shocks, lag_coefficients = _fit_sieve(spec, sample.values)
    lag_coefficients, notices = _stabilized(lag_coefficients)
    pivots = []
    for rows in block_sizes(spec.replications, len(shocks)):
        walks = sieve_walks(rng, rows, shocks, lag_coefficients)
        rescale(walks, True)
        pivots.append(spec.pivots(spec.evaluate(Sample(walks)), sample.shape))
    estimate = outcome.details[spec.nuisance.name].item() if spec.nuisance else None
    location, scale = spec.standardization(sample.shape, estimate)
    return Resampled(location + scale * answerable(np.concatenate(pivots)), spec.tail), notices


def bootstrap_cost(spec: UnivariateSpec, shape: Shape) -> float:
    recolouring = costs.passes(shape.nobs, 3 + schwert(shape.nobs) / 4)
    return 2e-4 + spec.replications * (recolouring + replication_cost(spec, shape))
