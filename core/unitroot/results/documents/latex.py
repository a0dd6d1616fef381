"""A table as a LaTeX float, which needs no package and compiles under any engine."""

import re
import unicodedata
from collections.abc import Iterable

from unitroot.data.readers.notes import printable
from unitroot.results.documents.layout import Entry, Layout

_SYMBOLS = {
    **{sign: "\\" + sign for sign in "#$%&_{}"},
    "`": "{}`{}",
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"{\ttfamily\char34}",
    "‘": "`{}",
    "’": "'{}",
    "“": "``{}",
    "”": "''{}",
    "–": "--{}",
    "—": "---{}",
    "…": r"\dots{}",
    "−": "$-$",
    "×": r"$\times$",
    "±": r"$\pm$",
    "†": r"\dag{}",
    "€": r"\texteuro{}",
    "£": r"\pounds{}",
    "¥": r"\textyen{}",
    "°": r"$^\circ$",
    "²": "$^2$",
    "³": "$^3$",
    "₂": "$_2$",
    "µ": r"$\mu$",
    "·": r"$\cdot$",
    "ß": r"\ss{}",
    "æ": r"\ae{}",
    "Æ": r"\AE{}",
    "œ": r"\oe{}",
    "Œ": r"\OE{}",
    "ø": r"\o{}",
    "Ø": r"\O{}",
    "ł": r"\l{}",
    "Ł": r"\L{}",
    "ı": r"\i{}",
}
_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"
)
_SYMBOLS |= {
    letter: f"$\\{name}$"
    for letter, name in zip("αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ", _GREEK.split(), strict=True)
}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327",
        "`'^~=u.\"rHvdc",
        strict=True,
    )
)
# pdfLaTeX stops at a letter that it has no font for, so there it prints the code point.
_LETTER = r"\unitrootletter"
_FALLBACK = rf"\providecommand{{{_LETTER}}}[2]{{\ifdefined\Umathchar#1\else[U+#2]\fi}}"


def _letter(letter: str) -> str:
    if letter in _SYMBOLS or letter.isascii():
        return _SYMBOLS.get(letter, letter)
    base, *accents = list(unicodedata.normalize("NFD", letter))
    if base.isascii() and base.isalpha() and len(accents) == 1 and accents[0] in _ACCENTS:
        return f"\\{_ACCENTS[accents[0]]}{{{base}}}"
    return f"{_LETTER}{{{letter}}}{{{ord(letter):04X}}}"


def _escaped(text: str) -> str:
    letters = unicodedata.normalize("NFC", printable(text))
    # An empty group parts a ligature, and keeps a first [ or * from the `\\` of the row before.
    parted = re.split(r"(?<=-)(?=-)|(?<=')(?=')|^(?=\s*[\[*])", letters)
    return "{}".join("".join(map(_letter, part)) for part in parted)


def _cell(entry: Entry) -> str:
    marks = entry.marks and "^{" + entry.marks.replace("†", r"\dagger") + "}"
    if entry.is_number:
        return f"${entry.text}{marks}$ {entry.aside}".rstrip()
    return _escaped(entry.text) + (marks and f"${marks}$")


def _row(cells: Iterable[str]) -> str:
    return " & ".join(cells) + r" \\"


def as_latex(layout: Layout) -> str:
    headings = [heading for band in layout.bands for heading in band.headings]
    spans = (
        rf"\multicolumn{{{len(band.headings)}}}{{c}}{{{_escaped(band.name)}}}"
        for band in layout.bands
    )
    body = [
        r"\centering\footnotesize\setlength{\tabcolsep}{3pt}",
        rf"\caption{{{_escaped(layout.title)}}}",
        r"\makebox[\linewidth]{%",  # A wide table then runs into both margins alike.
        rf"\begin{{tabular}}{{l{'c' * (len(headings) - 1)}}}",
        r"\hline",
        _row(spans),
        _row(map(_escaped, headings)),
        r"\hline",
        *(_row(map(_cell, row)) for row in layout.rows),
        r"\hline",
        r"\end{tabular}}",
        r"\par\smallskip\raggedright",
        *(rf"{_escaped(note)}\par" for note in layout.notes),
    ]
    fallback = [_FALLBACK] if any(_LETTER in line for line in body) else []
    return "\n".join([r"\begin{table}[htbp]", *fallback, *body, r"\end{table}", ""])
