"""The tests of one series, written straight from their definitions."""

import math

import numpy as np

from tests.support.twins.detrending import (
    default_cbar,
    detrend,
    detrended_lags,
    level_lags,
    quasi_fit,
)
from tests.support.twins.regression import (
    TERMS,
    Answer,
    Fit,
    adf_fit,
    adf_rows,
    choose_lags,
    polynomial,
    residuals,
)
from tests.support.twins.variance import kernel_variance, long_run_variance


def adf(y, trend="c", form=None, **options):
    lags = choose_lags(y, TERMS[trend], options)
    fit = adf_fit(y, lags, TERMS[trend])
    gamma, lag_sum = fit.coefficients[0], fit.lag_sum(lags)
    forms = {"tau": fit.tau, "rho": fit.rows * gamma / (1 - lag_sum)}
    if form in ("phi1", "phi2", "phi3"):
        kept = fit.design[:, 1 : 1 + lags + (form == "phi3")]
        left = residuals(fit.target, kept) if kept.size else fit.target
        forms[form] = (left @ left - fit.rss) / (fit.columns - kept.shape[1]) / fit.variance
    return Answer(forms, fit.rows, lags, details={"rho": 1 + gamma, "lag_sum": lag_sum})


def pp(y, trend="c", **options):
    terms = TERMS[trend]
    kind = options.get("long_run_variance", "kernel")
    omega2, lags, bandwidth = long_run_variance(
        kind, y, detrend(y, terms, "ols", {}), terms, options
    )
    fit = adf_fit(y, 0, terms)
    gamma0, q = fit.rss / fit.rows, fit.rows * fit.unit_errors[0]
    excess = omega2 - gamma0
    forms = {
        "tau": math.sqrt(gamma0 / omega2) * fit.tau - excess * q / (2 * math.sqrt(omega2)),
        "rho": fit.rows * fit.coefficients[0] - excess * q**2 / 2,
    }
    return Answer(forms, fit.rows, lags, bandwidth, {"rho": 1 + fit.coefficients[0]})


def kpss(y, trend="c", **options):
    errors = detrend(y, TERMS[trend], "ols", {})
    omega2, bandwidth = np.mean(errors**2), None
    if options.get("long_run_variance") != "none":
        omega2, bandwidth = kernel_variance(errors, len(y), options, "newey_west")
    statistic = (np.cumsum(errors) ** 2).sum() / len(y) ** 2 / omega2
    return Answer({None: statistic}, len(y), bandwidth=bandwidth)


def _detrended_tau(kind):
    def twin(y, trend="c", **options):
        detrended = detrend(y, TERMS[trend], kind, options)
        lags = detrended_lags(y, detrended, TERMS[trend], options)
        fit = adf_fit(detrended, lags, 0, np.arange(options.get("sample_lags", lags) + 1, len(y)))
        return Answer({None: fit.tau}, fit.rows, lags, details={"rho": 1 + fit.coefficients[0]})

    return twin


dfgls = _detrended_tau("gls")
dfgls_u = _detrended_tau("gls_u")
recursive_df = _detrended_tau("recursive")


def _point_optimal(y, terms, a, first_weight, options):
    detrended, alternative = quasi_fit(y, terms, a, first_weight)
    null = quasi_fit(y, terms, 1.0)[1]
    kind = options.get("long_run_variance", "ar")
    omega2, lags, bandwidth = null / len(y), None, None
    if kind != "none":
        omega2, lags, bandwidth = long_run_variance(kind, y, detrended, terms, options)
    forms = {"pt": (alternative - a * null) / omega2, "lmp": detrended[-1] ** 2 / len(y) / omega2}
    return Answer(forms, len(y), lags, bandwidth)


def ers(y, trend="c", **options):
    a = 1 + options.get("cbar", default_cbar("gls", TERMS[trend])) / len(y)
    return _point_optimal(y, TERMS[trend], a, 1.0, options)


def muller_elliott(y, trend="c", cbar=-10.0, kappa=1.0, **options):
    a = 1 + cbar / len(y)
    first_weight = math.sqrt((1 - a * a) / (1 - a * a + kappa * a * a))
    answer = _point_optimal(y, TERMS[trend], a, first_weight, options)
    answer.statistics = {None: answer.statistics["pt"]}
    return answer


def ng_perron(y, trend="c", detrending="gls", **options):
    terms, length = TERMS[trend], len(y)
    detrended = detrend(y, terms, detrending, options)
    kind = options.get("long_run_variance", "ar")
    omega2, lags, bandwidth = long_run_variance(kind, y, detrended, terms, options, "maic")
    squares = (detrended[:-1] ** 2).sum() / length**2
    end = detrended[-1] ** 2 / length
    if detrending == "ols":
        end -= detrended[0] ** 2 / length
    mza, msb = (end - omega2) / (2 * squares), math.sqrt(squares / omega2)
    forms = {"mza": mza, "msb": msb, "mzt": mza * msb}
    if detrending == "gls":
        cbar = options.get("cbar", default_cbar("gls", terms))
        forms["mpt"] = (cbar**2 * squares + ((trend == "ct") - cbar) * end) / omega2
    return Answer(forms, length, lags, bandwidth)


def schmidt_phillips(y, degree=1, correction="augmented", **options):
    length = len(y)
    sums = np.cumsum([0, *residuals(np.diff(y), polynomial(length - 1, degree))])
    lags = choose_lags(sums, degree, options) if correction == "augmented" else None
    k = lags or 0
    fit = Fit(np.diff(y)[k:], adf_rows(sums, k, degree)[1])
    tau, rho = fit.tau, length * fit.coefficients[0] / (1 - fit.lag_sum(k))
    bandwidth = None
    if correction == "kernel":
        errors = adf_fit(y, 0, degree + 1).residuals
        omega2, bandwidth = kernel_variance(errors, length, options)
        ratio = omega2 / np.mean(errors**2)
        tau, rho = tau * math.sqrt(ratio), rho * ratio
    details = {"rho": 1 + fit.coefficients[0], "lag_sum": fit.lag_sum(k)}
    return Answer({"tau": tau, "rho": rho}, fit.rows, lags, bandwidth, details)


def bhargava(y, trend="c"):
    u = y if trend == "c" else y - np.arange(len(y)) * (y[-1] - y[0]) / (len(y) - 1)
    return Answer({None: (np.diff(u) ** 2).sum() / ((u - u.mean()) ** 2).sum()}, len(y))


def weighted_symmetric(y, trend="c", detrending="ols", **options):
    terms, length = TERMS[trend], len(y)
    detrended = detrend(y, terms, detrending, options)
    lags = detrended_lags(y, detrended, terms, options)

    def weight(t):
        return np.clip((t - lags - 1) / (length - 2 * lags), 0, 1)

    # Times count from 1. Reversed, the rows explain the observations T − k − 1, …, 1.
    forward, backward = np.arange(lags + 2, length + 1), np.arange(length - lags - 1, 0, -1)
    roots = np.sqrt(np.concatenate([weight(forward), 1 - weight(backward + 1)]))
    targets, designs = zip(adf_rows(detrended, lags), adf_rows(detrended[::-1], lags), strict=True)
    fit = Fit(roots * np.concatenate(targets), roots[:, None] * np.vstack(designs))
    error = fit.unit_errors[0] * math.sqrt(fit.rss / (length - lags - 1 - terms))
    gamma = fit.coefficients[0]
    return Answer({None: gamma / error}, len(forward), lags, details={"rho": 1 + gamma})


def leybourne_max(y, trend="c", detrending="ols", **options):
    terms = TERMS[trend]
    if detrending == "ols":
        lags = level_lags(y, terms, terms, options)
    else:
        detrended = detrend(y, terms, detrending, options)
        lags = detrended_lags(y, detrended, terms, options)
        y, terms = detrended, 0
    forward, backward = adf_fit(y, lags, terms), adf_fit(y[::-1], lags, terms)
    details = {
        "rho": 1 + forward.coefficients[0],
        "forward_tau": forward.tau,
        "reverse_tau": backward.tau,
    }
    return Answer({None: max(forward.tau, backward.tau)}, forward.rows, lags, details=details)


def rals(y, trend="c", **options):
    lags = choose_lags(y, TERMS[trend], options)
    plain = adf_fit(y, lags, TERMS[trend])
    e = plain.residuals
    m2, m3 = np.mean(e**2), np.mean(e**3)
    fit = Fit(plain.target, np.column_stack([plain.design, e**2 - m2, e**3 - m3 - 3 * m2 * e]))
    details = {"rho": 1 + fit.coefficients[0], "rho_squared": min(fit.variance / plain.variance, 1)}
    return Answer({None: fit.tau}, fit.rows, lags, details=details)


def union(y, critical_value, trend="unknown", **options):
    """`critical_value(test, trend)` gives the 5% point of a member."""
    answers, ratios = {}, {}
    for model in ("c", "ct") if trend == "unknown" else (trend,):
        for test, twin, form in (("adf", adf, "tau"), ("dfgls", dfgls, None)):
            name = f"{test}_{model}"
            answers[name] = twin(y, trend=model, **options)
            ratios[name] = answers[name].statistics[form] / abs(critical_value(test, model))
    decisive = answers[min(ratios, key=ratios.get)]
    return Answer({None: min(ratios.values())}, decisive.nobs_used, decisive.lags, details=ratios)


def zivot_andrews(y, break_in="level", trim=0.15, **options):
    """`details["before"]` is b: the count of observations before the break."""
    length = len(y)
    lags = choose_lags(y, 2, options)
    target, design = adf_rows(y, lags, 2)
    t = np.arange(lags + 2, length + 1)
    margin = int(trim * length + 1e-9)
    first = margin + (break_in != "trend")
    fits = {}
    for b in range(first, first + length - 2 * margin):
        step, ramp = t > b, np.maximum(t - b, 0) / length
        added = {"level": [step], "trend": [ramp], "both": [step, ramp]}[break_in]
        deterministic = np.column_stack([design[:, -2:], *added])
        if np.linalg.matrix_rank(deterministic) == deterministic.shape[1]:
            fits[b] = Fit(target, np.column_stack([design, *added]))
    best = min(fits, key=lambda b: fits[b].tau)
    details = {"rho": 1 + fits[best].coefficients[0], "before": best}
    return Answer({None: fits[best].tau}, len(t), lags, details=details)


def variance_ratio(y, trend="c", horizon=2):
    e = np.diff(y)
    if trend == "c":
        e = e - e.mean()
    n, q, squares = len(e), horizon, e**2
    sums = np.array([e[start : start + q].sum() for start in range(n - q + 1)])
    ratio = (sums @ sums) / (q * (n - q + 1) * (1 - q / n)) / (squares.sum() / (n - 1))
    theta = sum(
        (2 * (q - j) / q) ** 2 * n * (squares[j:] @ squares[:-j]) / squares.sum() ** 2
        for j in range(1, q)
    )
    return Answer({None: math.sqrt(n / theta) * (ratio - 1)}, n, details={"variance_ratio": ratio})
