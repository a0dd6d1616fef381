"""Lines whose fields are set apart by spaces, or only by where they stand."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from unitroot.data.readers.spellings import Kind, field_kind

SPACE, GAP = " ", "  "
_LED_BY_DOTS = r"(?<!\S)([^\s.]+\.?(?: (?:9999|[^\s9.]+9?\)?))*?)(?:\.{3,}| \.{5,}|(?: \.){4,})"
_FIELD = {
    SPACE: re.compile(rf'"([^"]*)"|^ *{_LED_BY_DOTS}|([^ ]+)'),
    GAP: re.compile(rf'"([^"]*)"|^ *{_LED_BY_DOTS}|([^ ]+(?: [^ ]+)*)'),
}
Field = tuple[str, int, int]


def fields_of(line: str, separator: str) -> list[Field]:
    """Each field of a line's shape, with where it starts and ends. A comment's mark is no field."""
    line = re.sub(r"^[#%](?= |$)", " ", line.replace("\t", "  \t").expandtabs())
    found = _FIELD[separator].finditer(line)
    return [(each[each.lastindex or 0], *each.span(each.lastindex or 0)) for each in found]


def split_spaced(shapes: list[str], counts: list[int], separator: str) -> Iterator[list[str]]:
    """The fields of each shape of line. One that differs from the rest is read by position."""
    ruler = _ruler(shapes[:2000], counts, separator)
    for shape in shapes:
        fields = fields_of(shape, separator)
        texts = (ruler and ruler.fit(shape, fields)) or [text for text, _, _ in fields]
        if texts and shape.startswith(("# ", "% ")):
            texts[0] = "#" + texts[0]
        yield texts


def _words_among(fields: list[Field]) -> tuple[bool, ...]:
    words = [field_kind(text) == Kind.TEXT for text, _, _ in fields]
    if len(fields) > 2 and re.fullmatch(r"\*\*?|\(\w\)", fields[-1][0]):  # A footnote's mark.
        words[-1] = True
    return tuple(words)


@dataclass(frozen=True)
class _Ruler:
    """What the usual line of data looks like."""

    is_word: tuple[bool, ...]
    starts: list[int]
    ends: list[int]
    flush: list[bool]
    """Whether each field ends at one place on every line."""
    aligned: bool

    def fit(self, line: str, fields: list[Field]) -> list[str] | None:
        width, is_word = len(self.is_word), _words_among(fields)
        texts = [text for text, _, _ in fields]
        if is_word == self.is_word or len(fields) < 2 or '"' in line:
            return None
        if is_word[:width] == self.is_word and not re.match(r"[-+.]?9", texts[width]):
            note = " ".join(texts[width:])
            return [*texts[:width], note if field_kind(note) == Kind.TEXT else f"note {note}"]
        is_heading = sum(is_word) > len(fields) / 2
        if self.aligned and not is_heading:
            return self._cut(line, fields)
        if len(fields) == width or not is_heading:
            return None
        if self.aligned and "  " in line and ":" not in texts[0]:
            return self._headings(fields)
        return [" ".join(texts)] if line.startswith(("# ", "% ")) and len(texts) > width else None

    def _cut(self, line: str, fields: list[Field]) -> list[str] | None:
        """Cells that touch, or are empty, if each then lies where its column does."""
        letters = [" "] * max(fields[-1][2], self.ends[-1] + 1)
        for text, start, end in fields:
            letters[start:end] = text
        line = "".join(letters)
        cells, note = [line[a:b] for a, b in pairwise([0, *self.ends])], line[self.ends[-1] :]
        for cell, end, flush, is_word in zip(
            cells, self.ends, self.flush, self.is_word, strict=True
        ):
            is_split = cell[-1] != " " and line[end] != " "
            if cell.strip() and (cell[-1] == " " if flush and not is_word else is_split):
                return None
            if not is_word and (" " in cell.strip() or field_kind(cell) == Kind.TEXT):
                return None
        if re.match(r"\S| *[-+.]?9", note):
            return None
        return [*cells, f"note {note}"] if note.strip() else cells

    def _headings(self, fields: list[Field]) -> list[str]:
        """Each word over the column that it is nearest to."""
        cells, column = [""] * len(self.ends), 0
        for text, start, end in fields:
            overlaps = [
                min(end, b) - max(start, a) for a, b in zip(self.starts, self.ends, strict=True)
            ]
            column = max(column, overlaps.index(max(overlaps)))
            cells[column] += f" {text.rstrip(',')}"
        return cells


def _ruler(shapes: list[str], counts: list[int], separator: str) -> _Ruler | None:
    lines = [fields_of(shape, separator) for shape in shapes]
    patterns = [_words_among(fields) for fields in lines]
    tally: Counter[tuple[bool, ...]] = Counter()
    for pattern, shape, count in zip(patterns, shapes, counts, strict=False):
        if len(pattern) > 1 and not all(pattern) and not shape.startswith(("#", "%")):
            tally[pattern] += count
    if not tally:
        return None
    commonest, most = tally.most_common(1)[0]
    # Empty and touching cells make a line look shorter, and notes make it wordier.
    whole = [
        each for each in tally if tally[each] > max(1, most / 20) and sum(each) <= sum(commonest)
    ]
    usual = max(whole or [commonest], key=lambda each: (each.count(False), tally[each]))
    columns = list(
        zip(*(f for f, p in zip(lines, patterns, strict=True) if p == usual), strict=True)
    )
    starts = [min(start for _, start, _ in column) for column in columns]
    ends = [max(end for _, _, end in column) for column in columns]
    flush = [len({end for _, _, end in column}) == 1 for column in columns]
    apart = all(end <= start for end, start in zip(ends, starts[1:], strict=False))
    # Fields of equal width with one space between them line up by chance.
    padded = any(
        b[1] - a[2] > 1
        for left, right in pairwise(columns)
        for a, b in zip(left, right, strict=True)
    )
    return _Ruler(usual, starts, ends, flush, apart and padded)
