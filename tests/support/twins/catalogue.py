"""A slow, obvious twin of every test. Nothing in this folder imports the code that it checks."""

from tests.support.twins import covariates, univariate

TWINS = {
    "adf": univariate.adf,
    "bhargava": univariate.bhargava,
    "cadf": covariates.cadf,
    "dfgls": univariate.dfgls,
    "dfgls-u": univariate.dfgls_u,
    "elliott-jansson": covariates.elliott_jansson,
    "ers": univariate.ers,
    "kpss": univariate.kpss,
    "leybourne-max": univariate.leybourne_max,
    "muller-elliott": univariate.muller_elliott,
    "ng-perron": univariate.ng_perron,
    "pp": univariate.pp,
    "rals": univariate.rals,
    "recursive-df": univariate.recursive_df,
    "schmidt-phillips": univariate.schmidt_phillips,
    "union": univariate.union,
    "variance-ratio": univariate.variance_ratio,
    "weighted-symmetric": univariate.weighted_symmetric,
    "zivot-andrews": univariate.zivot_andrews,
}
