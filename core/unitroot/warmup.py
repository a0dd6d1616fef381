"""Compiles every kernel, or loads it from the cache, so that no request waits for the compiler."""

from collections.abc import Callable

import numpy as np

from unitroot.analysis.options import AnalysisOptions
from unitroot.analysis.verdict import analyze_series
from unitroot.data.frames import members_of
from unitroot.data.group import GroupOptions, prepare_group
from unitroot.data.series import SeriesOptions, prepare
from unitroot.inference.auto import diagnosis_for
from unitroot.inference.bootstrap import bootstrap_nulls
from unitroot.inference.tables.store import LocalSource
from unitroot.kernels.compiler import Floats
from unitroot.kernels.dickey_fuller import AIC, NO_EXTRAS, fit, search_lags
from unitroot.kernels.draws import generator, normals
from unitroot.kernels.interpreter import INTERPRETER
from unitroot.kernels.lanes import search_in_lanes
from unitroot.methods.catalogue import TESTS, procedure_for
from unitroot.methods.engine import Engine
from unitroot.methods.groups import GROUP_TESTS
from unitroot.methods.univariate.adf import AdfSpec
from unitroot.methods.univariate.pp import PpSpec
from unitroot.over_time.monitor import Monitoring, MonitorOptions
from unitroot.over_time.windows import WindowedTest
from unitroot.simulation.pairs import PairsOptions, Screen, prepare_members
from unitroot.simulation.process import Garch, Process


@INTERPRETER.switched_off()
def warm_up(report: Callable[[str], None]) -> None:
    rng = generator(0)
    report("simulation")
    process = Process(ar=[0.5], garch=Garch(omega=1, alpha=0.1, beta=0.1))
    walk = process.series(process.draw_errors(rng, 1, 50, 1, with_covariate=False), 1.0)[0]
    alone = prepare(walk, SeriesOptions())
    accompanied = prepare(walk, SeriesOptions(), covariates=normals(rng, 1, 50, 0.0))
    for name, test in TESTS.items():
        report(name)
        sample = (accompanied if test.takes_covariates else alone).sample
        procedure = procedure_for(test.options.parse(test.models()[0]), sample.shape)
        procedure.draw(rng, 1)
        procedure.evaluate(sample)
    search_in_lanes(alone.sample.values, 1, (AIC, 0, 1))
    report("nearly collinear regressions")
    line = np.linspace(0, 1, 50).reshape(1, -1)
    search_lags(line, 1, (AIC, 0, 1), NO_EXTRAS, 0)
    fit(line, 1, np.ones(1, np.int64), NO_EXTRAS, 0)
    report("bootstrap and warnings")
    sample = alone.sample
    procedure_for(PpSpec(kernel="quadratic_spectral"), sample.shape).evaluate(sample)
    bootstrap = procedure_for(AdfSpec(inference="bootstrap", replications=19), sample.shape)
    bootstrap_nulls(bootstrap, sample, bootstrap.evaluate(sample))
    report("seasons and spikes")
    for period in (4, 7.5):
        seasonal = procedure_for(AdfSpec(period=period), sample.shape)
        seasonal.evaluate(sample)
    diagnosis_for(seasonal).of(alone)
    alone.spikes(4)
    report("analysis")
    for cycle in (None, 4, 7.5):
        analyze_series(Engine(LocalSource()), np.exp(4 * walk), None, AnalysisOptions(period=cycle))
    report("rolling tests and monitors")
    _warm_up_over_time(walk)
    _warm_up_groups(report)


def _warm_up_over_time(walk: Floats) -> None:
    engine = Engine(LocalSource())
    WindowedTest(engine, AdfSpec(), 40, 1, 2, False).evaluate(walk[np.newaxis])
    for watch, against in (("stationarity", [np.exp(walk)]), ("bubble", None)):
        options = {"history": 40, "watch": watch, "outliers": "replace", "replications": 39}
        Monitoring(walk, None, MonitorOptions.parse(options), against).run(engine)


def _warm_up_groups(report: Callable[[str], None]) -> None:
    members = members_of(normals(generator(0), 2, 30, 1.0).T)
    for name, test in GROUP_TESTS.items():
        report(name)
        for inference in sorted({*test.options.methods()} - {"asymptotic"}):
            spec = test.options.parse({"inference": inference})
            group = prepare_group(members, GroupOptions(), test.requirements(spec))
            test.runner(procedure_for(spec, group.shape), LocalSource()).run(group)
    report("pairs")
    walks = normals(generator(0), 2, 30, 1.0)
    walks[0, 0] = np.nan
    options = PairsOptions(overlap="pairwise", min_overlap=20)
    group = prepare_members(members_of(walks.T), options)
    Screen(options, group.shape.nobs, Engine(LocalSource())).run(group)


if __name__ == "__main__":
    warm_up(lambda stage: None)
