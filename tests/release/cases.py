"""What a release is asked when it is pinned. `@name` stands for one of `series()`.

The tests read the copy that was stored with the answers, so this may change between releases.
"""

import csv
import gzip

import numpy as np

from tests.release import command_cases, group_cases, option_sets, refusals
from tests.release.case_forms import DATA, Cases, call, encoded, label, members, post, with_frame
from tests.release.group_cases import TIED, UNITS

_PAIR = [{"id": "gnp", "values": "@gnp"}, {"id": "=rate", "values": "@rate"}]
_MIXED = [*_PAIR, {"id": "flat", "values": [1.0] * 30}, {"id": "gaps", "values": "@gaps"}]
_FOUR = ("gdp", "rate", "prices", "gnp")
_PLAIN = [{"test": "adf", "lags": 0}, {"test": "dfgls", "lags": 0}]
_BOOTSTRAP = {"test": "adf", "inference": "bootstrap", "seed": 3}

_AUTO = {"test": "adf", "inference": "auto", "replications": 199}
_HEGY = {"test": "hegy", "period": 4, "lags": 0}
_SEASONS = {"seasons": {"period": 4, "pattern": [1, 0, -1, 0]}}

JOBS = {
    f"jobs/{stage}/{request['kind']}": request
    for stage, requests in {
        "finished": [
            {"kind": "critical_values", "test": {"test": "engle-granger"}, "series_count": 2}
            | {"nobs": 50, "seed": 1, "replications": 5000},
            {"kind": "power", "tests": [_HEGY], "nobs": 60, "c": [0, -10], "process": _SEASONS}
            | {"seed": 2, "replications": 1000},
            {"kind": "power_envelope", "c": [-5, -10], "replications": 1000, "seed": 3},
            {"kind": "batch", "series": _MIXED, "tests": [_HEGY, _AUTO], "outliers": "replace"},
            {"kind": "analysis", "series": _MIXED, "transform": "auto", "steps": True},
            {"kind": "pairs", "series": members(*TIED), "test": {"test": "johansen"}},
        ],
        # Each has at least two chunks, and all but the last are done.
        "half-done": [
            {"kind": "critical_values", "test": {"test": "adf", "period": 4}, "nobs": 100}
            | {"seed": 4, "replications": 260_000},
            {"kind": "power", "tests": _PLAIN, "nobs": 100, "rho": [1, 0.9], "seed": 5}
            | {"replications": 300_000, "process": {"breaks": [{"fraction": 0.5, "level": 2}]}},
            {"kind": "power_envelope", "c": [-5, -10], "seed": 6, "replications": 100_000},
            {"kind": "batch", "series": members("rate", "prices", "short"), "adjust": "bh"}
            | {"tests": [_BOOTSTRAP | {"replications": 99_999}, {"test": "long-memory"}]},
            {"kind": "analysis", "series": members(*_FOUR, "seasonal", "short")},
            {"kind": "pairs", "series": members(*TIED, *UNITS), "top": 10},
        ],
    }.items()
    for request in requests
}


def _column(file: str, name: str) -> list[str]:
    with (DATA / file).open() as lines:
        return [row[name] for row in csv.DictReader(lines) if row[name]]


def series() -> dict[str, list]:
    rng = np.random.default_rng(2026)
    shocks, steps = rng.standard_normal(121), np.arange(120)
    macro = {
        name: np.array(_column("us_macro.csv", name), float) for name in ("realgdp", "unemp", "cpi")
    }
    found = {
        "gdp": macro["realgdp"],
        "rate": macro["unemp"],
        "prices": np.log(macro["cpi"]),
        "gnp": np.log(np.array(_column("nelson_plosser.csv", "real_gnp"), float)),
        "walk": rng.standard_normal(150).cumsum(),
        "short": rng.standard_normal(25).cumsum(),
        "long": rng.standard_normal(3000).cumsum(),
        "noise": rng.standard_normal(120),
        "trending": 0.1 * steps + rng.standard_normal(120),
        "twice": rng.standard_normal(120).cumsum().cumsum(),
        "seasonal": 4 * np.sin(steps * np.pi / 6) + rng.standard_normal(120).cumsum(),
        "broken": 8.0 * (steps > 70) + rng.standard_normal(120),
        "undoing": (shocks[1:] - 0.8 * shocks[:-1]).cumsum(),
        "louder": (rng.standard_normal(120) * np.where(steps > 60, 4, 1)).cumsum(),
    }
    for name, values in list(found.items()):
        changes = np.diff(values, prepend=values[0])
        found[f"{name} covariate"] = changes / changes.std() + rng.standard_normal(len(values))
    # New series are drawn last, so that releases share cases and each is asked once.
    found["spiky"] = found["walk"] + 25.0 * (np.arange(150) == 60)
    found["bubble"] = 50 + found["walk"][:80] + np.r_[np.zeros(60), 1.2 ** np.arange(20)]
    found["quarterly"] = 50 + np.tile([3, -1, 0, -2], 20) + rng.standard_normal(80).cumsum()
    for name in ("leader", "stranger", *UNITS):
        found[name] = 50 + rng.standard_normal(60).cumsum()
    found["follower"] = 0.8 * found["leader"] + rng.standard_normal(60)
    for name in ("spiky", "quarterly"):
        found[f"{name} covariate"] = rng.standard_normal(len(found[name]))
    lists = {name: values.round(5).tolist() for name, values in found.items()}
    gaps = [None, *lists["walk"][:40], None, *lists["walk"][40:80], None]
    years = [str(year) for year in range(1960, 2020)]
    return lists | {"gaps": gaps, "quarters": _column("us_macro.csv", "date"), "years": years}


def cases() -> dict[str, dict]:
    groups = (_tests(), _procedures(), _batches(), _studies(), _containers(), _files())
    groups += (_analyses(), group_cases.cases(), command_cases.cases(), refusals.cases())
    found = [case for group in groups for case in group]
    assert len(dict(found)) == len(found), "Two cases share a name"
    return dict(found)


def _test(test: str, data: str, options: dict, *, in_library: bool = False) -> Cases:
    name = f"tests/{test}/{data}/{label(options)}"
    options = option_sets.with_required(test, options)
    if test in option_sets.WITH_COVARIATES:
        options = {"covariates": [f"@{data} covariate"]} | options
    yield post(name, f"tests/{test}", {"series": f"@{data}"} | options)
    if in_library:
        yield call(name, test.replace("-", "_"), f"@{data}", **options)


def _tests() -> Cases:
    prepared = {"transform": "log", "difference": 1, "missing": "drop", "level": 0.025}
    for test, shipped in option_sets.SHIPPED.items():
        for data in option_sets.series_for(test):
            yield from _test(test, data, {}, in_library=data == "walk")
        yield from _test(test, "gdp", prepared | {"dates": "@quarters"}, in_library=True)
        if test not in option_sets.WITHOUT_LIMIT:
            yield from _test(test, "walk", {"inference": "asymptotic"})
        yield from _test(test, "spiky", {"outliers": "replace"}, in_library=True)
        yield from _test(test, "quarterly", option_sets.seasonal(test), in_library=True)
        yield from _test(test, "walk", {"inference": "auto"})
        for options in shipped:
            yield from _test(test, "rate", options, in_library=True)
            if "long" in option_sets.series_for(test):
                yield from _test(test, "long", options)
        for options in option_sets.UNSHIPPED[test]:
            for index, inference in enumerate(option_sets.inferences(test, options)):
                yield from _test(test, "prices", options | inference, in_library=index == 0)
    for test, data, options in option_sets.SIMULATED:
        yield from _test(test, data, options)
    for data in ("trending", "twice", "seasonal", "broken", "undoing", "louder"):
        for test in ("adf", "kpss", "bhargava", "zivot-andrews"):
            yield from _test(test, data, {})
    for data in ("undoing", "louder"):
        yield from _test("adf", data, {"inference": "auto", "replications": 199}, in_library=True)
    yield from _test("adf", "seasonal", {"period": 12}, in_library=True)
    yield from _test("kpss", "rate", {"inference": "auto", "replications": 199, "seed": 5})
    yield from _test("gsadf", "bubble", {"path": True, "min_duration": 2}, in_library=True)
    yield from _test("perron", "rate", {"break_after_date": "1973Q4", "dates": "@quarters"})
    yield from _test("adf", "gaps", {"missing": "drop"}, in_library=True)
    yield from _test("adf", "twice", {"difference": 2})
    yield from _test("adf", "walk", {"inference": "bootstrap", "trend": None}, in_library=True)
    for test in option_sets.WITH_COVARIATES:
        both = ["@noise covariate", "@louder covariate"]
        yield from _test(test, "louder", {"covariates": both, "inference": "asymptotic"})


def _procedures() -> Cases:
    yield "http/catalogue/all", {"method": "GET", "url": "/v1/tests"}
    yield "http/health/live", {"method": "GET", "url": "/healthz"}
    yield "http/health/ready", {"method": "GET", "url": "/readyz"}
    yield "http/health/metrics", {"method": "GET", "url": "/metrics"}
    yield call("names/all", None)
    yield call("names/defaults", None, defaults=True)

    kinds = ("walk", "gnp", "rate", "prices", "short", "long", "noise", "trending", "twice")
    analyses = [(data, {}) for data in (*kinds, "seasonal", "broken", "undoing", "louder")]
    analyses += [("gdp", {"transform": "log", "dates": "@quarters", "level": 0.1})]
    analyses += [("spiky", {"outliers": how}) for how in ("keep", "replace")]
    analyses += [("quarterly", {"period": 4}), ("gdp", {"transform": "auto"}), ("bubble", {})]
    analyses += [("gaps", {"missing": "drop"}), ("twice", {"difference": 1})]
    roots = [(data, {}) for data in ("walk", "rate", "short", "noise", "long")]
    roots += [("gnp", {"trend": trend, "lags": 1}) for trend in ("n", "ct", "ctt")]
    roots += [("gdp", {"transform": "log", "difference": 1, "dates": "@quarters"})]
    roots += [("rate", {"confidence": 0.8, "lag_method": "bic", "min_lags": 1, "max_lags": 4})]
    roots += [("gaps", {"missing": "drop"}), ("spiky", {"outliers": "replace"})]
    for route, function, asked in (
        ("analysis", "analyze", analyses),
        ("root-interval", "root_interval", roots),
    ):
        for data, options in asked:
            name = f"{route}/{data}/{label(options)}"
            yield post(name, route, {"series": f"@{data}"} | options)
            if options or data == "walk":
                yield call(name, function, f"@{data}", **options)

    nuisance = {
        "cadf": {"rho_squared": 0.6},
        "rals": {"rho_squared": 0.8},
        "elliott-jansson": {"r_squared": 0.3, "covariate_count": 1},
    }
    for test in option_sets.SHIPPED:
        fields = {"nobs": 137, "statistic": 0.4 if test in ("kpss", "bhargava") else -2.5}
        fields |= nuisance.get(test, {})
        name = f"critical-values/{test}"
        spec = {"test": test} | option_sets.with_required(test, {})
        yield post(name, "critical-values", {"test": spec} | fields)
        limit = spec | ({} if test in option_sets.WITHOUT_LIMIT else {"inference": "asymptotic"})
        yield call(name, "look_up_critical_values", limit, **fields, levels=[0.025, 0.2])
    yield call("critical-values/by-name", "look_up_critical_values", "adf", nobs=10_000)


def _batches() -> Cases:
    tests = [{"test": "adf"}, {"test": "kpss", "trend": "ct"}, _BOOTSTRAP | {"replications": 199}]
    dated = {"id": "gdp", "values": "@gdp", "dates": "@quarters", "covariates": ["@gdp covariate"]}
    for name, batch in {
        **{how: {"series": _MIXED, "tests": tests, "adjust": how} for how in ("holm", "bh")},
        "dropped": {"series": _MIXED, "tests": _PLAIN, "missing": "drop"},
        "seasonal": {"series": members("quarterly", "spiky"), "tests": [_AUTO, {"test": "ocsb"}]}
        | {"period": 4, "outliers": "replace"},
        "dated": {"series": [dated, *_PAIR], "tests": [{"test": "cadf"}, {"test": "zivot-andrews"}]}
        | {"transform": "log", "difference": 1},
    }.items():
        yield post(f"batch/{name}", "batch", batch)
        yield post(f"batch/compact/{name}", "batch/compact", batch)
        yield call(f"batch/{name}", "batch", **batch)


def _analyses() -> Cases:
    curves = {"series": "@quarterly", "period": 4, "curves": True}
    yield post("analysis/quarterly/curves", "analysis", curves)
    prepared = {"missing": "drop", "level": 0.1, "outliers": "keep", "difference": 1}
    for options in ({}, {"transform": "auto", "steps": True}, prepared | {"period": 4}):
        name = f"analysis/many/{label(options)}"
        yield post(name, "batch/analysis", {"series": _MIXED} | options)
        columns = {one["id"]: one["values"] for one in _MIXED}
        yield with_frame(call(name, "analyze_many", columns, **options))
    name, case = call("analysis/applied", "analyze", "@quarterly", period=4, transform="log")
    yield name, case | {"then": {"to_frame": [], "apply": ["@quarterly"]}}


def _spec(test: str) -> str | dict:
    required = option_sets.with_required(test, {})
    return {"test": test} | required if required else test


def _studies() -> Cases:
    size = {"nobs": 60, "replications": 500, "seed": 11}
    nuisance = {"cadf": {"rho_squared": 0.5}, "elliott-jansson": {"r_squared": 0.4}}
    nuisance["rals"] = {"rho_squared": 1.0}
    for test in option_sets.SHIPPED:
        fields = size | {"probabilities": [0.05, 0.5]} | nuisance.get(test, {})
        yield call(f"studies/quantiles/{test}", "simulate_critical_values", _spec(test), **fields)
    for process in (
        {},
        {"ar": [0.3], "ma": [-0.4], "slope": 0.1},
        {"innovations": "t", "df": 5, "initial": "stationary", "kappa": 2},
        {"innovations": "chi2", "df": 3, "initial": "observed"},
        {"garch": {"omega": 0.1, "alpha": 0.1, "beta": 0.8}, "initial_value": 3},
        {"variance_break": {"fraction": 0.5, "ratio": 3}},
        {"seasons": {"period": 4, "pattern": [1, 0, -1, 0], "root": 0.9, "harmonic": 1}},
        {"breaks": [{"fraction": 0.4, "level": 2, "slope": 0.1}]},
        {"explosive": [{"start": 0.5, "end": 0.8, "root": 1.05, "collapse": True}]},
    ):
        name = f"studies/power/{'-'.join(process) or 'defaults'}"
        yield call(name, "power_study", ["kpss", *_PLAIN], c=[0, -10], process=process, **size)
    everything = {"rho": [0.8], "process": {"covariate_r_squared": 0.4}, **size, "nobs": 100}
    for test in option_sets.SHIPPED:
        yield call(f"studies/power/{test}", "power_study", [_spec(test)], **everything)
    adjusted = {"rho": [0.9], "size_adjusted": True, "level": 0.1}
    yield call("studies/power/adjusted", "power_study", _PLAIN, **adjusted, **size)
    resampled = [_BOOTSTRAP | {"replications": 99, "lags": 0}]
    yield call("studies/power/bootstrap", "power_study", resampled, c=[-10], **size)
    for fields in (
        {},
        {"trend": "ct", "kappa": 1, "level": 0.1},
        {"trend": "n", "fisher_information": 2},
        {"r_squared": 0.5},
    ):
        name = f"studies/envelope/{label(fields)}"
        yield call(name, "power_envelope", c=[-5, -15], **fields, **size)


def _containers() -> Cases:
    for kind in ("array", "tuple", "yearly", "quarterly"):
        yield call(f"containers/{kind}", "zivot_andrews", {"as": kind, "of": "@rate"})
    columns = {"noise": "@noise", "twice": "@twice"}
    yield call("containers/mapping", "batch", columns, ["adf", "ng-perron"])
    yield call("containers/frame", "batch", {"as": "frame", "of": columns}, ["adf"])
    covariate = {"as": "array", "of": ["@walk covariate"]}
    yield call("containers/covariate", "cadf", "@walk", covariates=covariate)
    small = {"c": [-5], "nobs": 50, "replications": 500, "seed": 1}
    for case in (
        call("frames/test", "adf", "@walk"),
        call("frames/root", "root_interval", "@walk"),
        call("frames/batch", "batch", columns, ["adf"]),
        call("frames/critical-values", "look_up_critical_values", "adf", nobs=100),
        call("frames/power", "power_study", ["adf"], **small),
        call("frames/envelope", "power_envelope", **small),
    ):
        yield with_frame(case)


def _files() -> Cases:
    def upload(name: str, url: str, content: bytes, **how) -> tuple[str, dict]:
        request = {"method": "POST", "url": f"/v1/files/{url}", "file": encoded(content)}
        return f"http/{name}", request | how

    for file in sorted((DATA / "files").iterdir()):
        if file.suffix != ".json" and file.is_file():
            yield upload(f"files/{file.name}", "parse", file.read_bytes())
    for file in sorted((DATA / "provider_files").iterdir()):
        if file.name != "expected.json" and file.stat().st_size < 6000:
            yield upload(f"files/{file.name}", "parse", file.read_bytes())
    macro, yearly = ((DATA / name).read_bytes() for name in ("us_macro.csv", "nelson_plosser.csv"))
    yield upload("files/form", "parse?column=unemp", macro, form=True)
    yield upload("files/gzipped", "parse?column=wages", gzip.compress(yearly, mtime=0))
    odd = "Zpráva\nden;řada;x\n01/02/24;a;1,5\n02/02/24;a;<1\n02/02/24;a;2,5\n03/02/24;a;0\n"
    options = (
        "encoding=cp1250&separator=semicolon&decimal=comma&date_order=dmy&layout=columns"
        "&skip_lines=1&date_column=den&id_column=řada&missing_mark=0&bad_numbers=missing"
        "&duplicates=last"
    )
    yield upload("files/options", f"parse?{options}", f"{odd}04/02/24;a;3,5\n".encode("cp1250"))
    yield upload("analysis/file/yearly", "analysis?transform=log", yearly)
    yield upload("analysis/file/column", "analysis?column=infl&level=0.1&missing=trim", macro)
    options = "column=realgdp&transform=auto&period=4&outliers=keep"
    yield upload("analysis/file/seasonal", f"analysis?{options}", macro)
    yield upload("files/kept", "parse?duplicates=keep", b"year,x\n2001,1\n2002,2\n2002,3\n2003,5\n")
    for name, options in (("german_spreadsheet.csv", {"decimal": "comma"}), ("workbook.xlsx", {})):
        path = {"as": "file", "of": encoded((DATA / "files" / name).read_bytes())}
        yield with_frame(call(f"files/{name}", "read", path, **options))
    yield upload("refused/empty-file", "parse", b"")
    yield upload("refused/unknown-column", "parse?column=nothing", macro)
    yield upload("refused/unknown-separator", "parse?separator=colon", macro)
    yield upload("refused/repeated-dates", "parse", b"year,x\n2001,1\n2002,2\n2002,3\n2003,5\n")
