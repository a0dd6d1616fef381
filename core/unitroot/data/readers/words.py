"""Words with a known meaning in headers and cells, in the languages of the large providers."""

import re
import unicodedata
from functools import lru_cache


def fold(text: str) -> str:
    """Lower case without accents, with single spaces in place of punctuation."""
    return _fold(text[:200])


@lru_cache(maxsize=1024)
def _fold(text: str) -> str:
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text)
    bare = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text.casefold()))
    return " ".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFC", bare)))


def _words(pattern: str) -> re.Pattern[str]:
    """Alternatives separated by white space; an underscore stands for an optional space."""
    return re.compile("|".join(pattern.split()).replace("_", " ?"))


_MONTH_NAMES = (
    "january januar janner janvier enero gennaio janeiro januari январь",
    "february februar fevrier febrero febbraio fevereiro februari февраль",
    "march marz maerz mrz mars marzo marco maart mrt marts март",
    "april avril abril aprile апрель",
    "may mai mayo maggio maio mei maj маи",
    "june juni juin junio giugno junho июнь",
    "july juli juillet julio luglio julho июль",
    "august aout agosto augustus augusti август",
    "september septembre septiembre settembre setembro сентябрь",
    "october oktober octobre octubre ottobre outubro октябрь",
    "november novembre noviembre novembro ноябрь",
    "december dezember decembre diciembre dicembre dezembro desember декабрь",
)
MONTHS = {
    name[:length]: month
    for month, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in (3, 4, 5, len(name))
    if name[:length] != "jui"  # June or July
}
MONTH_INITIALS = "jfmamjjasond"
# The year before the first of each Japanese era, and of the calendar of Taiwan.
ERAS = {"明治": 1867, "大正": 1911, "昭和": 1925, "平成": 1988, "令和": 2018, "民國": 1911}
ERAS |= {
    initial: year
    for initials in ("MTSHR", "ＭＴＳＨＲ", "明大昭平令")
    for initial, year in zip(initials, ERAS.values(), strict=False)
}
ROMAN_QUARTERS = {"i": 1, "ii": 2, "iii": 3, "iv": 4}
WEEKDAY = _words(
    """(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)? mo di mi do fr sa so
    (mon|diens|donners|frei|sams|sonn)tag mittwoch"""
)

YEAR = _words(
    "(calendar_|fiscal_|ref_)?years? yr yy yyyy fy jahr annee an ano anno jaar ar rok год 年"
)
MONTH = _words("months? mon mo mn mm mth monat mois mes mese maand manad месяц 月")
QUARTER = _words("quarters? qtr qrt q quartal trimestre trim kwartaal kvartal квартал")
WEEK = _words("(iso_)?week wk woche kw semaine semana")
DAY = _words("day dd dy tag jour dia giorno dag день 日")
HOUR = _words("hour hr hh stunde heure")
DAY_OF_YEAR = _words("doy yday jday julian(_day)? day_of_(the_)?year")
MINUTE = _words("minute")
SECOND = _words("seconds? sec ss")
CLOCK = _words(
    r"(\w+\s)?(time|zeit|uhrzeit|hora|heure|ora|hour)(\s\w+)? hr hh stunde hh_mm(_ss)? hr_mn utc"
)
SEASON = _words(
    """winter spring summer autumn fall fruhling fruhjahr sommer herbst hiver printemps ete automne
    invierno inverno primavera verano verao estate otono outono autunno lente zomer herfst"""
)
PERIOD = _words("period per periode periodo")
DATE = _words(
    r"""(\w+\s){0,2}((sas|obs|cal)?date|datum|fecha)(\s\w+){0,2}
    date_time time_stamp(\s\w+)? time_period
    time(\s(utc|gmt|s|ms|code))? ds dt data zeit(raum|punkt)? stichtag perioden? periodo
    year_(month|mon|quarter|qtr) yyyy_mm(_dd)? epoch unix(_time)? (open|close)_time
    дата 日付 日期 年月 날짜"""
)
# Names for time that are as often names for data.
MAYBE_DATA = _words(r"data time(\s\w+)? dt ds an ar q mn mo mm dy")
STEP = _words("t step obs period day week month")
COUNTER = _words(r"t index idx obs observation step n no nr row(_?(id|names?))? unnamed_0 x 1 id")
# What a database calls the number of a row, and names that are as often those of data.
ROW_KEY = _words(
    r"""(\w+\s){0,2}(id|key|pk|uid|oid|identifier|identifiant) seq(uence)?
    (row|record|object|rec|obs|entry|serial)_(id|no|nr|num|number)"""
)
MAYBE_ROW_KEY = _words(
    r"(\w+\s){0,2}(no|nr|num|nummer|numero) number serial row record entry idx unnamed_0"
)
TITLE = _words("title titel name series(_(name|title|description))? description indicator variable")
METADATA = _words(
    r"""(pre_|period_)?units?(\s.*)? einheit.* dimension multiplier scale currency
    source.* quelle ticker
    .*(release|update).* stand frequency notes? important_notes comment.* kommentar.* decimals
    dezimalstellen cdid
    export.* seasonal.* download.* generated.* created.*"""
)
UNIT = _words(
    r"""(in_)?(units?|percent|pct|index|usd|eur|gbp|bn|mn|m|mio|mrd|kg|(b|m)illions?|thousands?)
    (usd|eur|gbp)\s\w+"""
)
IDENTIFIER = _words(
    r"""(\w+\s)?id (series|country|item|indicator|region|variable)(_(name|code|key))? ticker symbol
    geo ref_area location entity name key group state store sku station subject"""
)
# What a panel numbers, which can run from 1 to 12 in each year as months do.
MEMBER = _words(
    """firm company plant site shop branch unit sector industry product category class zone area
    district county city sensor person patient age rank decile code panel"""
)
CONTINUED = _words("cont(inued|d)? page suite seite fortsetzung")
ANNOTATION = _words(r".*(flags?|status|footnotes?|notes?|comments?|remarks?|tz|time_zone)(\s.*)?")
VALUE = _words("(obs_|observation_|data_)?values? y val wert valeur valor valore")
AGGREGATE = _words(
    r"""(grand_|sub_?|annual_|\d{4}_)?(totals?|totale|sum|summe|average|avg|mean)(\s.*)?
    .*\s(average|total) median min max count std annual
    insgesamt gesamt durchschnitt mittelwert moyenne итого 合計"""
)

DASH = re.compile(r"(?:[$€£] ?)?[-–—]")
MISSING_MARKS = re.compile(
    r"""[-–—.…:?*/_x]+ | :\ ?@?[a-z]{1,3} | \$\ ?- | n[./]?[ad]\.? | -?nan | nat | <na> | null
    | none | nil | missing | k\.\ ?a\.? | \((?:na|[a-z])\) | \[[a-z]\]
    | \#(?:n/a(?:\ n/a)?|na|nv|div/9!|value!|wert!|ref!|num!|name\?|null!)""",
    re.IGNORECASE | re.VERBOSE,
)


def means(word: re.Pattern[str], text: str) -> bool:
    return word.fullmatch(fold(text)) is not None


def names_time(text: str) -> bool:
    folded = fold(text)
    return any(word.fullmatch(folded) for word in (DATE, YEAR, MONTH, QUARTER, WEEK, DAY, PERIOD))


def mentions(word: re.Pattern[str], text: str) -> bool:
    return any(word.fullmatch(part) for part in fold(text).split())
