"""The ways to write a number or a date.

A cell's *shape* is its text with every digit replaced by 9. A million cells have a few dozen
shapes, so patterns run once a shape, and say where in such a cell each field lies.
"""

import re
from dataclasses import dataclass
from enum import IntEnum

from unitroot_service.files import words

NINES = str.maketrans("012345678", "999999999")
LONGEST_SPELLING = 80


class Kind(IntEnum):
    BLANK = 0
    MISSING = 1
    NUMBER = 2
    DATE = 3
    TEXT = 4


_CURRENCY = (
    r"(?:[A-Z]{0,2}[$€£¥￥₹₩₽₺₪฿]|USD|EUR|GBP|JPY|CHF|CAD|AUD|CNY|INR|SEK|NOK|DKK|PLN|BRL"
    r"|kr\.?|zł|Kč|Ft|Fr\.|Rs\.?|руб\.?|円|元)"
)
_UNIT = r"%|°[CF]?|kg|km|[kMG]Wh|bps|pts"
_FLAG = r"\ ?\*+|\ ?\(\w{1,3}\)|\ ?\[\w{1,3}\]|\ ?[¹²³⁴⁵⁶⁷⁸⁹†‡ᵖʳᵉ]+\)?"
_NUMBER = re.compile(
    rf"""(?:'|=")? (?:{_CURRENCY}\ ?)? (?P<open>\()? (?P<sign>[-+–]\ ?)? (?:{_CURRENCY}\ ?)?
    (?P<digits>[.,]?9(?:[9.,'’\ ]*9)?\.?) (?P<exponent>[eED][-+]?9{{1,3}})?
    (?:\ ?(?P<scale>bn|mn|[kKMB]))? (?:\ ?(?:{_UNIT}|{_CURRENCY}))? (?(open)\)|(?P<minus>-)?)
    (?P<flag>{_FLAG}|\ [bcdefinprsuz]{{1,3}}|\ ?[EPR]|[epr])? "?""",
    re.VERBOSE,
)
_WHOLE = r"(?:9*|9{{1,3}}(?:{0}999)+|9{{1,2}}(?:{0}99)+{0}999|9{{1,3}}(?:[ '’]999)+)"
_WITH_POINT = re.compile(_WHOLE.format(",") + r"(?:\.9*)?")
_WITH_COMMA = re.compile(_WHOLE.format(r"\.") + r"(?:,9+)?")
_SCALES = {None: 0, "k": 3, "K": 3, "M": 6, "mn": 6, "B": 9, "bn": 9}


@dataclass(frozen=True, slots=True)
class NumberSpelling:
    digits: slice
    exponent: slice | None
    negative: bool
    power_of_ten: int
    flagged: bool
    fits_point: bool
    fits_comma: bool
    mark: str
    """The last point or comma among the digits, if any."""
    plain: bool
    """Python's `float` reads it as it stands."""


def number_spelling(shape: str) -> NumberSpelling | None:
    found = _NUMBER.fullmatch(shape)
    if not found:
        return None
    digits = found["digits"]
    fits_point, fits_comma = (bool(form.fullmatch(digits)) for form in (_WITH_POINT, _WITH_COMMA))
    if not (fits_point or fits_comma):
        return None
    return NumberSpelling(
        digits=slice(*found.span("digits")),
        exponent=slice(found.start("exponent") + 1, found.end("exponent"))
        if found["exponent"]
        else None,
        negative=bool(found["open"] or found["minus"] or (found["sign"] or "+")[0] != "+"),
        power_of_ten=_SCALES[found["scale"]],
        flagged=bool(found["flag"]),
        fits_point=fits_point,
        fits_comma=fits_comma,
        mark=re.sub(r"[^.,]", "", digits)[-1:],
        plain=bool(re.fullmatch(r"[-+]?9*\.?9*(?:[eE][-+]?9+)?", shape)),
    )


_CLOCK = (
    r"(?P<hour>99?):(?P<minute>99)(?::(?P<second>99)(?:[.,](?P<fraction>9{1,6})9*)?)?"
    r" ?(?P<noon>[ap]m)? ?(?:z|utc|gmt)? ?"
    r"(?:(?P<zone>[-+])(?P<zone_hour>99):?(?P<zone_minute>99)?)?"
)
_FIELDS = {
    "Y": "(?P<year>9999)",
    "y": "(?P<year>9999|99)",
    "M": "(?P<month>99?)",
    "N": r"(?P<name>[^\W\d_]{3,10})\.?",
    "D": r"(?P<day>99?)(?:st|nd|rd|th|er)?",
    "Q": "(?:q|qtr|quarter|quartal|trimestre|trim|kwartaal|kw|t|k)",
    "T": rf"(?:(?:t|,? +|_|:){_CLOCK})?",
    "W": rf"(?:(?:{words.WEEKDAY.pattern})\.?,? )?",
    "_": "[-/. _]?",
}
_DATE_PATTERNS = [
    re.compile(
        re.sub("<(.)>", lambda field: _FIELDS[field[1]], pattern) + f"(?:{_FLAG}| [pre])?",
        re.IGNORECASE,
    )
    for pattern in (
        r"<W><Y>(?:[-/m]|\. ?)<M>(?:[-/d]|\. ?)<D>\.?<T>",
        r"<W>(?P<first>99?)(?P<mark>[-/.]) ?(?P<middle>99?)(?P=mark) ?<y><T>",
        r"<W><D>\.?<_>(?:de )?<N>,?<_>(?:de )?<y><T>",
        r"<W><N><_><D>(?:, ?|[-/ ])<y><T>",
        r"<Y><_><N><_><D><T>",
        r"<Y>(?P<month>99)(?P<day>99)[t ](?P<hour>99):?(?P<minute>99):?(?P<second>99)?z?",
        r"<Y> ?[年년](?: ?<M> ?[月월](?: ?<D> ?[日일]<T>)?)?",
        r"<Y>[-/:](?P<part>99?)",
        r"<Y><_>mm?<M>",
        r"<M>[-/]<Y>",
        r"<Y>,?<_><N>",
        r"<N>,?<_>'?<y>",
        r"<N>[-–][^\W\d_]{3,10}\.? <Y>",
        r"(?P<year>99?)[- ]<N>",
        r"x?<y>[-/. _:]?<Q><_>(?P<quarter>99?)",
        r"<Q> ?(?P<quarter>9)[-/. _,']{0,2}<y>",
        r"(?P<quarter>9)(?:\.|st|nd|rd|th|er|e|º)? ?<Q>\.?<_><y>",
        r"<Y> (?P<quarter>9)(?:\.|st|nd|rd|th|e)? ?<Q>",
        r"<Y>[-/. :](?P<roman>iv|i{1,3})",
        r"(?P<roman>iv|i{1,3})[-/. ]<Y>",
        r"<Y><_>[hsb](?P<half>9)",
        r"[hs](?P<half>9)<_><Y>",
        r"<Y><_>w(?P<week>99?)",
        r"(?:x|yr?|fy|cy) ?<Y>",
        r"<Y>(?: \[yr9999\]|[-/–]9999|jj99| \(?(?:est|prov|prel)[a-z.]*\)?)",
        r"<Y>-<M>-<D>/9999-99-99",
    )
]
_ANY_DATE = re.compile(
    "|".join(re.sub(r"\(\?P<\w+>", "(?:", each.pattern) for each in _DATE_PATTERNS).replace(
        "(?P=mark)", "[-/.]"
    ),
    re.IGNORECASE,
)
YEAR_ALONE = re.compile(rf"(?P<year>9999)(?:\.9)?(?:{_FLAG}| ?[epr])?")
CLOCK_ALONE = re.compile(_CLOCK, re.IGNORECASE)


def date_spelling(shape: str) -> re.Match[str] | None:
    """A match whose named groups give the place of each field."""
    if not _ANY_DATE.fullmatch(shape):
        return None
    for pattern in _DATE_PATTERNS:
        found = pattern.fullmatch(shape)
        if found and (
            "name" not in pattern.groupindex or words.fold(found["name"]) in words.MONTHS
        ):
            return found
    return None


def kind_of(shape: str) -> Kind:
    if not shape or (len(shape) > 3 and not shape.strip("-_=")):  # A ruled line is no content.
        return Kind.BLANK
    if len(shape) > LONGEST_SPELLING:
        return Kind.TEXT
    if words.MISSING_MARKS.fullmatch(shape):
        return Kind.MISSING
    if "9" not in shape:
        return Kind.TEXT
    if number_spelling(shape):
        return Kind.NUMBER
    return Kind.DATE if date_spelling(shape) else Kind.TEXT
