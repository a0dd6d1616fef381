"""Our names for what other programs call otherwise, and for near misses."""

import difflib
from collections.abc import Callable, Collection

_LONGEST_NAME = 60
_CLOSE = 0.75
# Among all the names of all programs, only a slip of one letter in a long one is safe to mend.
_A_SLIP = 0.9

# A name can mean several things. The first that the test has is meant.
_OPTIONS = {
    "maxlag": ("max_lags", "bandwidth"),
    "maxlags": ("max_lags",),
    "lagmethod": ("lag_method",),
    "notrend": ("trend",),
    "noconstant": ("trend",),
    "regress": ("regression",),
    "regresults": ("regression",),
    "autolag": ("lag_method",),
    "method": ("lag_method", "form"),
    "selectlags": ("lag_method",),
    "nlags": ("bandwidth", "lags"),
    "lags": ("bandwidth", "horizon"),
    "k_ar_diff": ("lags",),
    "regression": ("trend", "break_in", "degree"),
    "trend": ("break_in", "degree"),
    "model": ("trend", "break_in"),
    "det_order": ("trend",),
    "test_type": ("form",),
    "alpha": ("level",),
    "signif": ("level",),
    "reps": ("replications",),
    "random_state": ("seed",),
    "rng": ("seed",),
    "exog": ("covariates",),
    "m": ("period",),
    "x": ("series",),
    "y": ("series",),
}
_NOTES = {
    ("maxlag", "max_lags"): "A fixed count is `lags`.",
    ("autolag", "lag_method"): "For no search, give `lags`.",
    ("nlags", "bandwidth"): "Its rule is `bandwidth_method`.",
}
# Our tests, each with its names in Stata, EViews, gretl, MATLAB, R and Python, as bare letters.
_OURS = {
    "adf": "adfuller df dfuller dickeyfuller augmenteddickeyfuller urdf uroot",
    "pp": "phillipsperron pperron urpp",
    "kpss": "urkpss",
    "dfgls": "adfgls urers",
    "ers": "ersur pointoptimal",
    "ng-perron": "np mza mzt",
    "schmidt-phillips": "sp ursp",
    "leybourne-max": "adfmaxur",
    "leybourne-mccabe": "leybourne lmctest",
    "variance-ratio": "lomackinlay vratio",
    "zivot-andrews": "buroot urza za zandrews",
    "lee-strazicich": "ls lsunit",
    "hegy": "hegy4",
    "canova-hansen": "ch",
    "ocsb": "osbornchuismithbirchenhall",
    "sadf": "pwy",
    "gsadf": "psy radf rtadf",
    "long-memory": "fdgph gph gphudak localwhittle roblpr whittle",
    "engle-granger": "coint eg egcitest egranger",
    "phillips-ouliaris": "capo po",
    "johansen": "cajo cointjohansen jcitest johans vecrank",
    "ardl-bounds": "ardl bounds ectest pssbounds",
    "gregory-hansen": "gh ghansen",
    "llc": "levinlin levinlinchu purtest xtunitroot",
    "ips": "impesaranshin ipshin",
    "fisher": "choi maddalawu madwu xtfisher",
    "hadri": "hadrilm",
    "cips": "pescadf xtcips",
    "cd": "pcdtest pesarancd xtcd xtcd2 xtcsd",
}
_PANEL_COINTEGRATION = "test of panel cointegration"
# Known tests that we lack: their names, what they are, and the nearest of ours, if any is near.
_LACKED: tuple[tuple[str, str, str | None], ...] = (
    ("pedroni xtpedroni", f"Pedroni's {_PANEL_COINTEGRATION}", None),
    ("kao", f"Kao's {_PANEL_COINTEGRATION}", None),
    ("westerlund xtwest", f"Westerlund's {_PANEL_COINTEGRATION}", None),
    ("xtcointtest", f"A {_PANEL_COINTEGRATION}", None),
    ("kss kssur kapetaniosshinsnell", "Kapetanios, Shin and Snell's nonlinear test", "adf"),
    ("kruse", "Kruse's nonlinear test", "adf"),
    ("sollis", "Sollis's nonlinear test", "adf"),
    ("endersgranger", "Enders and Granger's threshold test", "adf"),
    ("enderssiklos", "Enders and Siklos's threshold test", "engle-granger"),
    ("enderslee fadf fourier fourieradf", "The Fourier unit root test", "lee-strazicich"),
    ("fkpss fourierkpss", "The Fourier stationarity test", "kpss"),
    ("kapetanios", "Kapetanios's test with several breaks", "lee-strazicich"),
    ("lumsdainepapell lp", "Lumsdaine and Papell's test with two breaks", "lee-strazicich"),
    ("narayanpopp", "Narayan and Popp's test with two breaks", "lee-strazicich"),
    ("clemente clemao1 clemao2 clemio1 clemio2", "The Clemente test", "lee-strazicich"),
    ("perronvogelsang", "Perron and Vogelsang's search for a break", "zivot-andrews"),
    ("baiperron xtbreak", "Bai and Perron's test for breaks in a regression", None),
    ("chow", "Chow's test for a break in a regression", None),
    ("cusum", "The CUSUM test of a regression's stability", None),
    ("breitung", "Breitung's test", "llc"),
    ("ht harristzavalis", "Harris and Tzavalis's panel test", "llc"),
    ("baing panic", "Bai and Ng's panel test", "cips"),
    ("moonperron", "Moon and Perron's panel test", "cips"),
    ("maki", "Maki's test of cointegration with breaks", "gregory-hansen"),
    ("hatemij", "Hatemi-J's test of cointegration with two breaks", "gregory-hansen"),
    ("bayerhanck", "Bayer and Hanck's combined test of cointegration", "johansen"),
    ("nardl", "The nonlinear ARDL bounds test", "ardl-bounds"),
    ("granger vargranger grangercausality", "Granger's test of causality", None),
    ("dhf dickeyhaszafuller", "Dickey, Hasza and Fuller's seasonal test", "hegy"),
    ("rur rangeunitroottest", "The range unit root test", "adf"),
    ("hurst", "The Hurst exponent", "long-memory"),
)
_OUR_NAMES = {theirs: ours for ours, names in _OURS.items() for theirs in names.split()}
_LACKED_NAMES = {name: (title, ours) for names, title, ours in _LACKED for name in names.split()}


def option_hint(name: str, known: Collection[str], value: object = None) -> str | None:
    """The end of a sentence that refuses `name`, if one of the `known` options was meant."""
    if name == "regression" and isinstance(value, bool):
        return "this has no regression to show."
    ours = next((option for option in _OPTIONS.get(name, ()) if option in known), None)
    if ours:
        return f"here it is called `{ours}`. {_NOTES.get((name, ours), '')}".rstrip()
    close = _closest(name, known)
    return close and f"did you mean `{close}`?"


def hint_for_test(
    name: str,
    known: Collection[str],
    spelt: Callable[[str], str] = "`{}`".format,
    offer: str = "Did you mean {}?",
) -> str:
    """What to say of a name that is none of the `known` tests or functions; empty if nothing.

    Meaning comes before spelling: `pedroni` is close to `perron`, and tests something else.
    """
    here = {_letters(test): test for test in known}
    elsewhere = {_letters(test): test for test in _OURS} | _OUR_NAMES
    letters, every = _letters(name), [*here, *elsewhere, *_LACKED_NAMES]
    exact = (one for one in (letters, letters.removesuffix("test")) if one in every)
    meant = next(exact, "") or _closest(letters, every, _A_SLIP) or _closest(letters, here) or ""
    if meant in _LACKED_NAMES:
        title, nearest = _LACKED_NAMES[meant]
        ours = here.get(_letters(nearest or ""))
        return f"{title} is not offered." + (f" The nearest is {spelt(ours)}." if ours else "")
    if ours := here.get(meant) or here.get(_letters(elsewhere.get(meant, ""))):
        return offer.format(spelt(ours))
    return f"That is the test `{elsewhere[meant]}`, which cannot be used here." if meant else ""


def _letters(name: str) -> str:
    return "".join(filter(str.isalnum, name[:_LONGEST_NAME].lower()))


def _closest(name: str, known: Collection[str], cutoff: float = _CLOSE) -> str | None:
    return next(iter(difflib.get_close_matches(name[:_LONGEST_NAME], known, 1, cutoff)), None)
