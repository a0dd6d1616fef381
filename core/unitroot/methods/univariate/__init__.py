"""Tests of one series for a unit root at frequency zero."""

from unitroot.methods.listing import declarations_among
from unitroot.methods.univariate.adf import ADF
from unitroot.methods.univariate.bhargava import BHARGAVA
from unitroot.methods.univariate.cadf import CADF
from unitroot.methods.univariate.dfgls import DFGLS
from unitroot.methods.univariate.dfgls_u import DFGLS_U
from unitroot.methods.univariate.elliott_jansson import ELLIOTT_JANSSON
from unitroot.methods.univariate.ers import ERS
from unitroot.methods.univariate.kpss import KPSS
from unitroot.methods.univariate.leybourne_max import LEYBOURNE_MAX
from unitroot.methods.univariate.leybourne_mccabe import LEYBOURNE_MCCABE
from unitroot.methods.univariate.muller_elliott import MULLER_ELLIOTT
from unitroot.methods.univariate.ng_perron import NG_PERRON
from unitroot.methods.univariate.pp import PP
from unitroot.methods.univariate.rals import RALS
from unitroot.methods.univariate.recursive_df import RECURSIVE_DF
from unitroot.methods.univariate.schmidt_phillips import SCHMIDT_PHILLIPS
from unitroot.methods.univariate.union import UNION
from unitroot.methods.univariate.variance_ratio import VARIANCE_RATIO
from unitroot.methods.univariate.weighted_symmetric import WEIGHTED_SYMMETRIC

TESTS = declarations_among(globals())
