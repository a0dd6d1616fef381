"""What a release is asked when it is pinned. `@name` stands for one of `series()`.

The tests read the copy that was stored with the answers, so this may change between releases.
"""

import base64
import csv
import gzip
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from tests.release import option_sets, refusals

_DATA = Path(__file__).parents[1] / "data"

Cases = Iterator[tuple[str, dict]]

_PAIR = [{"id": "gnp", "values": "@gnp"}, {"id": "=rate", "values": "@rate"}]
_MIXED = [*_PAIR, {"id": "flat", "values": [1.0] * 30}, {"id": "gaps", "values": "@gaps"}]
_FOUR = ("gdp", "rate", "prices", "gnp")
_PLAIN = [{"test": "adf", "lags": 0}, {"test": "dfgls", "lags": 0}]
_BOOTSTRAP = {"test": "adf", "inference": "bootstrap", "seed": 3}

JOBS = {
    f"jobs/{stage}/{request['kind']}": request
    for stage, requests in {
        "finished": [
            {"kind": "critical_values", "test": {"test": "kpss"}, "nobs": 50, "seed": 1},
            {"kind": "power", "tests": _PLAIN, "nobs": 50, "c": [0, -10], "seed": 2},
            {"kind": "power_envelope", "c": [-5, -10], "replications": 1000, "seed": 3},
            {"kind": "batch", "series": _MIXED, "tests": _PLAIN, "adjust": "holm"},
        ],
        # Four chunks a study, the fewest at which jobs take turns. The batch, of two, comes last.
        "half-done": [
            {"kind": "critical_values", "test": {"test": "adf"}, "nobs": 100, "seed": 4}
            | {"replications": 912_000},
            {"kind": "power", "tests": _PLAIN, "nobs": 100, "rho": [1, 0.9], "seed": 5}
            | {"replications": 859_000},
            {"kind": "power_envelope", "c": [-5, -10], "seed": 6, "replications": 293_000},
            {"kind": "batch", "series": [{"id": name, "values": f"@{name}"} for name in _FOUR]}
            | {"tests": [_BOOTSTRAP | {"replications": 99_999}, {"test": "kpss"}], "adjust": "bh"},
        ],
    }.items()
    for request in requests
}


def _column(file: str, name: str) -> list[str]:
    with (_DATA / file).open() as lines:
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
    lists = {name: values.round(5).tolist() for name, values in found.items()}
    gaps = [None, *lists["walk"][:40], None, *lists["walk"][40:80], None]
    return lists | {"gaps": gaps, "quarters": _column("us_macro.csv", "date")}


def cases() -> dict[str, dict]:
    groups = (_tests(), _procedures(), _batches(), _studies(), _containers(), _files(), _commands())
    found = [case for group in (*groups, refusals.cases()) for case in group]
    assert len(dict(found)) == len(found), "Two cases share a name"
    return dict(found)


def _label(options: dict) -> str:
    return ",".join(f"{key}={value}" for key, value in options.items()) or "defaults"


def _post(name: str, route: str, body: dict) -> tuple[str, dict]:
    return f"http/{name}", {"method": "POST", "url": f"/v1/{route}", "body": body}


def _call(name: str, function: str | None, *arguments, **options) -> tuple[str, dict]:
    return f"library/{name}", {"function": function, "arguments": arguments, "options": options}


def _test(test: str, data: str, options: dict, *, in_library: bool = False) -> Cases:
    name = f"tests/{test}/{data}/{_label(options)}"
    if test in option_sets.WITH_COVARIATES:
        options = {"covariates": [f"@{data} covariate"]} | options
    yield _post(name, f"tests/{test}", {"series": f"@{data}"} | options)
    if in_library:
        yield _call(name, test.replace("-", "_"), f"@{data}", **options)


def _tests() -> Cases:
    prepared = {"transform": "log", "difference": 1, "missing": "drop", "level": 0.025}
    for test, shipped in option_sets.SHIPPED.items():
        for data in ("walk", "gnp", "short", "noise", "long"):
            yield from _test(test, data, {}, in_library=data == "walk")
        yield from _test(test, "gdp", prepared | {"dates": "@quarters"}, in_library=True)
        yield from _test(test, "walk", {"inference": "asymptotic"})
        for options in shipped:
            yield from _test(test, "rate", options, in_library=True)
            yield from _test(test, "long", options)
        for options in option_sets.UNSHIPPED[test]:
            for index, inference in enumerate(option_sets.inferences(test, options)):
                yield from _test(test, "prices", options | inference, in_library=index == 0)
    for test, data, options in option_sets.SIMULATED:
        yield from _test(test, data, options)
    for data in ("trending", "twice", "seasonal", "broken", "undoing", "louder"):
        for test in ("adf", "kpss", "bhargava", "zivot-andrews"):
            yield from _test(test, data, {})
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
    yield _call("names/all", None)

    kinds = ("walk", "gnp", "rate", "prices", "short", "long", "noise", "trending", "twice")
    analyses = [(data, {}) for data in (*kinds, "seasonal", "broken", "undoing", "louder")]
    analyses += [("gdp", {"transform": "log", "dates": "@quarters", "level": 0.1})]
    analyses += [("gaps", {"missing": "drop"}), ("twice", {"difference": 1})]
    roots = [(data, {}) for data in ("walk", "rate", "short", "noise", "long")]
    roots += [("gnp", {"trend": trend, "lags": 1}) for trend in ("n", "ct", "ctt")]
    roots += [("gdp", {"transform": "log", "difference": 1, "dates": "@quarters"})]
    roots += [("rate", {"confidence": 0.8, "lag_method": "bic", "min_lags": 1, "max_lags": 4})]
    roots += [("gaps", {"missing": "drop"})]
    for route, function, asked in (
        ("analysis", "analyze", analyses),
        ("root-interval", "root_interval", roots),
    ):
        for data, options in asked:
            name = f"{route}/{data}/{_label(options)}"
            yield _post(name, route, {"series": f"@{data}"} | options)
            if options or data == "walk":
                yield _call(name, function, f"@{data}", **options)

    nuisance = {
        "cadf": {"rho_squared": 0.6},
        "rals": {"rho_squared": 0.8},
        "elliott-jansson": {"r_squared": 0.3, "covariate_count": 1},
    }
    for test in option_sets.SHIPPED:
        fields = {"nobs": 137, "statistic": 0.4 if test in ("kpss", "bhargava") else -2.5}
        fields |= nuisance.get(test, {})
        name = f"critical-values/{test}"
        yield _post(name, "critical-values", {"test": {"test": test}} | fields)
        limit = {"test": test, "inference": "asymptotic"}
        yield _call(name, "look_up_critical_values", limit, **fields, levels=[0.025, 0.2])
    yield _call("critical-values/by-name", "look_up_critical_values", "adf", nobs=10_000)


def _batches() -> Cases:
    tests = [{"test": "adf"}, {"test": "kpss", "trend": "ct"}, _BOOTSTRAP | {"replications": 199}]
    dated = {"id": "gdp", "values": "@gdp", "dates": "@quarters", "covariates": ["@gdp covariate"]}
    for name, batch in {
        **{how: {"series": _MIXED, "tests": tests, "adjust": how} for how in ("holm", "bh")},
        "dropped": {"series": _MIXED, "tests": _PLAIN, "missing": "drop"},
        "dated": {"series": [dated, *_PAIR], "tests": [{"test": "cadf"}, {"test": "zivot-andrews"}]}
        | {"transform": "log", "difference": 1},
    }.items():
        yield _post(f"batch/{name}", "batch", batch)
        yield _call(f"batch/{name}", "batch", **batch)


def _studies() -> Cases:
    size = {"nobs": 60, "replications": 500, "seed": 11}
    nuisance = {"cadf": {"rho_squared": 0.5}, "elliott-jansson": {"r_squared": 0.4}}
    nuisance["rals"] = {"rho_squared": 1.0}
    for test in option_sets.SHIPPED:
        fields = size | {"probabilities": [0.05, 0.5]} | nuisance.get(test, {})
        yield _call(f"studies/quantiles/{test}", "simulate_critical_values", test, **fields)
    for process in (
        {},
        {"ar": [0.3], "ma": [-0.4], "slope": 0.1},
        {"innovations": "t", "df": 5, "initial": "stationary", "kappa": 2},
        {"innovations": "chi2", "df": 3, "initial": "observed"},
        {"garch": {"omega": 0.1, "alpha": 0.1, "beta": 0.8}, "initial_value": 3},
        {"variance_break": {"fraction": 0.5, "ratio": 3}},
    ):
        name = f"studies/power/{'-'.join(process) or 'defaults'}"
        yield _call(name, "power_study", ["kpss", *_PLAIN], c=[0, -10], process=process, **size)
    everything = {"rho": [0.8], "process": {"covariate_r_squared": 0.4}, **size, "nobs": 100}
    for test in option_sets.SHIPPED:
        yield _call(f"studies/power/{test}", "power_study", [test], **everything)
    adjusted = {"rho": [0.9], "size_adjusted": True, "level": 0.1}
    yield _call("studies/power/adjusted", "power_study", _PLAIN, **adjusted, **size)
    resampled = [_BOOTSTRAP | {"replications": 99, "lags": 0}]
    yield _call("studies/power/bootstrap", "power_study", resampled, c=[-10], **size)
    for fields in (
        {},
        {"trend": "ct", "kappa": 1, "level": 0.1},
        {"trend": "n", "fisher_information": 2},
        {"r_squared": 0.5},
    ):
        name = f"studies/envelope/{_label(fields)}"
        yield _call(name, "power_envelope", c=[-5, -15], **fields, **size)


def _containers() -> Cases:
    for kind in ("array", "tuple", "yearly", "quarterly"):
        yield _call(f"containers/{kind}", "zivot_andrews", {"as": kind, "of": "@rate"})
    columns = {"noise": "@noise", "twice": "@twice"}
    yield _call("containers/mapping", "batch", columns, ["adf", "ng-perron"])
    yield _call("containers/frame", "batch", {"as": "frame", "of": columns}, ["adf"])
    covariate = {"as": "array", "of": ["@walk covariate"]}
    yield _call("containers/covariate", "cadf", "@walk", covariates=covariate)


def _encoded(content: bytes) -> str:
    return base64.b64encode(content).decode()


def _files() -> Cases:
    def upload(name: str, url: str, content: bytes, **how) -> tuple[str, dict]:
        request = {"method": "POST", "url": f"/v1/files/{url}", "file": _encoded(content)}
        return f"http/{name}", request | how

    for file in sorted((_DATA / "files").iterdir()):
        if file.suffix != ".json" and file.is_file():
            yield upload(f"files/{file.name}", "parse", file.read_bytes())
    macro, yearly = ((_DATA / name).read_bytes() for name in ("us_macro.csv", "nelson_plosser.csv"))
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
    yield upload("refused/empty-file", "parse", b"")
    yield upload("refused/unknown-column", "parse?column=nothing", macro)
    yield upload("refused/unknown-separator", "parse?separator=colon", macro)
    yield upload("refused/repeated-dates", "parse", b"year,x\n2001,1\n2002,2\n2002,3\n2003,5\n")


def _commands() -> Cases:
    for command in ([], ["serve"], ["worker"], ["check-worker"], ["analyze"]):
        yield f"command/help/{''.join(command) or 'unitroot'}", {"words": [*command, "--help"]}
    file = _encoded((_DATA / "nelson_plosser.csv").read_bytes())
    words = ["analyze", "-", "--json", "--column", "wages"]
    yield "command/analysis/json", {"words": words, "file": file, "settings": {"transform": "log"}}
    yield "command/refused/empty-file", {"words": ["analyze", "input"]}
    yield "command/refused/bad-port", {"words": ["serve", "--port", "70000"]}

    yield "settings/defaults/all", {}
    numbers = """port workers drain_seconds max_body_bytes max_unpacked_bytes max_json_depth
        max_series_length max_lags max_batch_series max_batch_results max_request_seconds
        heavy_concurrency heavy_queue max_buffered_bytes max_cached_tables table_ttl_seconds
        max_job_seconds max_queued_jobs max_job_results job_ttl_seconds job_lease_seconds
        max_chunk_attempts"""
    given = {name: 30 + index for index, name in enumerate(numbers.split())}
    given |= {"host": "localhost", "data_dir": "kept", "redis_url": "redis://localhost/1"}
    given |= {"log_level": "DEBUG", "api_keys": "one, two", "cors_origins": "https://App.example/"}
    yield "settings/given/all", given
