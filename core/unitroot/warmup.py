"""Compiles every kernel, or loads it from the cache, so that no request waits for the compiler."""

from collections.abc import Callable

from unitroot.catalogue import SPECS
from unitroot.diagnostics import features_of
from unitroot.inference.bootstrap import bootstrap_null
from unitroot.kernels.draws import generator, normals
from unitroot.methods.adf import AdfSpec
from unitroot.methods.pp import PpSpec
from unitroot.series import SeriesOptions, prepare
from unitroot.simulation.process import Garch, Process


def warm_up(report: Callable[[str], None]) -> None:
    rng = generator(0)
    report("simulation")
    process = Process(ar=[0.5], garch=Garch(omega=1, alpha=0.1, beta=0.1))
    walk = process.series(process.draw_errors(rng, 1, 50, 1, with_covariate=False), 1.0)[0]
    alone = prepare(walk, SeriesOptions())
    accompanied = prepare(walk, SeriesOptions(), covariates=normals(rng, 1, 50, 0.0))
    for name, kind in SPECS.items():
        report(name)
        kind.parse({}).evaluate((accompanied if kind.takes_covariates else alone).sample)
    report("bootstrap and warnings")
    PpSpec(kernel="quadratic_spectral").evaluate(alone.sample)
    bootstrap = AdfSpec(inference="bootstrap", replications=19)
    bootstrap_null(bootstrap, alone.sample, bootstrap.evaluate(alone.sample))
    features_of(alone, 1)


if __name__ == "__main__":
    warm_up(lambda stage: None)
