"""The ways to write a number or a date.

A cell's *shape* is its text with every digit replaced by 9. Patterns run on shapes, and say where
in such a cell each field lies.
"""

import re
from dataclasses import dataclass
from enum import IntEnum
from functools import lru_cache

from unitroot.data.readers import words

NINES = str.maketrans("012345678", "999999999")
LONGEST_SPELLING = 80
_LEADERS = ("...", "…")
_PLAIN_FORMS = str.maketrans(
    "．，－＋％／：−‐‑\u00a0\u202f\u2009\u2007\u3000", ".,-+%/:---     ", "\ufeff\u200b\u200e\u200f"
)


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
_FLAG = r"\ ?\*+|\#|\ ?\(\w{1,3}(?:,\ ?\w{1,2})*\)|\ ?\[\w{1,3}\]|\ ?[¹²³⁴⁵⁶⁷⁸⁹†‡ᵖʳᵉ]+\)?"
_NUMBER = re.compile(
    rf"""(?:'|=")? (?:{_CURRENCY}\ ?)? (?P<open>\()? (?P<sign>[-+–]\ ?)? (?:{_CURRENCY}\ ?)?
    (?P<digits>[.,]?9(?:[9.,'’\ ]*9)?\.?)
    (?: (?P<exponent>[eED][-+]?9{{1,3}}) | \ ?(?P<scale>bn|mn|[kKMB]) )?
    (?:\ ?(?:{_UNIT}|{_CURRENCY}))? (?(open)\)|(?P<minus>-)?)
    (?P<flag>{_FLAG}|\ [bcdefinprsuz]{{1,3}}|\ ?[EPR]|[epr])? "?""",
    re.VERBOSE,
)
_WHOLE = r"(?:9*|9{{1,3}}(?:{0}999)+|9{{1,2}}(?:{0}99)+{0}999|9{{1,3}}(?:[ '’]999)+)"
_WITH_POINT = re.compile(_WHOLE.format(",") + r"(?:\.9*)?")
_WITH_COMMA = re.compile(_WHOLE.format(r"\.") + r"(?:,9+)?")
_SCALES = {None: "", "k": "e3", "K": "e3", "M": "e6", "mn": "e6", "B": "e9", "bn": "e9"}


def tidy(field: str) -> str:
    """With plain signs and spaces, and without the dots that lead the eye from a year."""
    field = (field if field.isascii() else field.translate(_PLAIN_FORMS)).strip()
    return field.rstrip(".… ") if field.startswith("9999") and field.endswith(_LEADERS) else field


@dataclass(frozen=True, slots=True)
class NumberSpelling:
    patterns: dict[str, str]
    """For each decimal mark that fits, the number as Python writes it, with # for each digit."""
    likelier: str
    """The pattern in which the last mark is the decimal one, if it can be."""
    bare: bool
    """Whether no unit or the like shows that this is no date or count."""
    mark: str
    """The last point or comma among the digits, if any."""
    flagged: bool
    stored: bool


@lru_cache(maxsize=4096)
def number_spelling(shape: str, stored: bool = False) -> NumberSpelling | None:
    if not (found := _NUMBER.fullmatch(shape)):
        return None
    digits, exponent = found["digits"], (found["exponent"] or "").replace("D", "e")
    sign = "-" if found["open"] or found["minus"] or (found["sign"] or "+")[0] != "+" else ""
    patterns = {
        name: sign
        + re.sub(f"[^9{mark}]", "", digits).replace(mark, ".").replace("9", "#")
        + (exponent.replace("9", "#") or _SCALES[found["scale"]])
        for name, mark, form in (("point", ".", _WITH_POINT), ("comma", ",", _WITH_COMMA))
        if form.fullmatch(digits)
    }
    if not patterns:
        return None
    mark, flagged = re.sub(r"[^.,]", "", digits)[-1:], bool(found["flag"])
    likelier = patterns.get("comma" if mark == "," else "point") or next(iter(patterns.values()))
    is_plain = re.fullmatch(r"[-+]?9*\.?9*(?:[eE][-+]?9+)?", shape) or (mark and shape == digits)
    bare = bool(mark == "," or ((flagged or is_plain) and "point" in patterns))
    return NumberSpelling(patterns, likelier, bare, mark, flagged, stored)


_CLOCK = (
    r"(?P<hour>99?)(?:[:h]|\.(?=99\.99))(?P<minute>99)"
    r"(?:[:.](?P<second>99)(?:[.,](?P<fraction>9{1,6})9*)?)?"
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
    "T": rf"(?:(?:t|,? +|_|:){_CLOCK}(?: - [9./-]+ 99:99(?::99)?)?)?",
    "W": rf"(?:(?:{words.WEEKDAY.pattern})\.?,? )?",
    "_": "[-/. _]?",
}
_REVISION = (
    r"(?:(?:provis(?:io|oi|or)|prelim|vorl|estim|forecast|projected)[^\W\d_]*"
    r"|prov|prel|est|rev(?:ised)?|(?:flash|advance)(?:\ estimate)?)\.?"
)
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
        r"x?<y>(?:[-/. _]|: ?)?<Q><_>(?P<quarter>99?)",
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
ERA_DATE = re.compile(
    rf"(?P<era>{'|'.join(words.ERAS)})[. ]?(?:(?P<year>99?9?)|(?P<founding>元))"
    rf"(?:(?:[-./]| ?年) ?(?P<month>99?)(?:(?:[-./]| ?月) ?(?P<day>99?))?)?"
    rf"(?:\.| ?年度?| ?月分?| ?日{_FIELDS['T']})?(?:{_FLAG})?"
)
# Such as `(p) Mar`, `2024e`, `Q1 revised` and `Mar [note 3]`.
_FLAGGED_PERIOD = re.compile(
    rf"""(?:\([pre]\)\ ?|[pr]\ )? (.+?) \ *
    (?: {_FLAG} | \ ?[(\[](?:{_REVISION}|(?:foot)?note\ ?\d\d?)[)\]] | (?:\ [-–])?\ {_REVISION}
      | [\ /][pre]/? | (?<=\d)[pre] | \ \d[/)] ){{0,2}}""",
    re.IGNORECASE | re.VERBOSE,
)
_STRAY_SPACE = re.compile(r"(?<! ) +(?=[-/.:,])|(?<=[-/.: ]) +")
NUMBER_LIKE = re.compile(r".*\d|[-+]?(?:inf|infinity|∞)$", re.IGNORECASE)
_YEAR_ALONE = re.compile(rf"(?P<year>9999)(?:\.9)?(?:{_FLAG}| ?[epr])?")
CLOCK_ALONE = re.compile(rf"{_CLOCK}(?: ?[-–] ?99?:99)?", re.IGNORECASE)


def date_spelling(shape: str) -> re.Match[str] | None:
    """A match whose named groups give the place of each field among the digits."""
    for text in dict.fromkeys((shape, _STRAY_SPACE.sub("", shape))):
        for pattern in _DATE_PATTERNS:
            found = pattern.fullmatch(text)
            if found and words.fold(found.groupdict().get("name", "may")) in words.MONTHS:
                return found
    # H28.4 could be any code, and is left to `time/lookalikes.py`.
    return ERA_DATE.fullmatch(shape) if re.search(r"年|^[^\0-\x7f]{2}", shape) else None


def any_date_spelling(shape: str) -> re.Match[str] | None:
    """For a cell among dates, where 2024 is no number and H28.4 no code."""
    return _YEAR_ALONE.fullmatch(shape) or date_spelling(shape) or ERA_DATE.fullmatch(shape)


def without_flag(label: str) -> str:
    """A period such as `Mar (p)` or `Q1 revised`, without its mark."""
    found = _FLAGGED_PERIOD.fullmatch(label) if len(label) <= LONGEST_SPELLING else None
    return found[1] if found else label


def kind_of(shape: str) -> Kind:
    if not shape or (len(shape) > 3 and not shape.strip("-_=")):  # A ruled line is no content.
        return Kind.BLANK
    if len(shape) > LONGEST_SPELLING:
        return Kind.TEXT
    if words.MISSING_MARKS.fullmatch(shape):
        return Kind.MISSING
    if "9" not in shape and "元" not in shape:
        return Kind.TEXT
    if number_spelling(shape):
        return Kind.NUMBER
    return Kind.DATE if date_spelling(shape) else Kind.TEXT


@lru_cache(maxsize=4096)
def _short_field_kind(field: str) -> Kind:
    return kind_of(tidy(field).translate(NINES))


def field_kind(field: str) -> Kind:
    """The kind of a field as it stands in its line."""
    return _short_field_kind(field.strip()[: LONGEST_SPELLING + 1])
