"""Lines whose fields are set apart by spaces, or only by where they stand."""

import re
from bisect import bisect
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate, pairwise

import numpy as np

from unitroot.data.readers import words
from unitroot.data.readers.spellings import Kind, field_kind

SPACE, GAP = " ", "  "
_LED_BY_DOTS = r"(?<!\S)([^\s.]++\.?(?: (?>9999|[^\s9.]+9?\)?))*?)(?:\.{3,}| \.{5,}|(?: \.){4,})"
_FIELD = {
    SPACE: re.compile(rf'"([^"]*)"|^ *{_LED_BY_DOTS}|([^ ]+)'),
    GAP: re.compile(rf'"([^"]*)"|^ *{_LED_BY_DOTS}|([^ ]+(?: [^ ]+)*)'),
}
_COMMENTS = ("# ", "% ")
_SAMPLE_LETTERS = 2**20
Field = tuple[str, int, int]


def fields_of(line: str, separator: str) -> list[Field]:
    """Each field of a line's shape, with where it starts and ends. A comment's mark is no field."""
    line = re.sub(r"^[#%](?= |$)", " ", line.replace("\t", "  \t").expandtabs())
    found = _FIELD[separator].finditer(re.sub(r"(?<!9)\xa0|\xa0(?!999)", " ", line))
    return [(each[each.lastindex or 0], *each.span(each.lastindex or 0)) for each in found]


def split_spaced(shapes: list[str], counts: list[int], separator: str) -> Iterator[list[str]]:
    """The fields of each shape of line. One that differs from the rest is read by position."""
    sample = bisect(list(accumulate(map(len, shapes[:2000]))), _SAMPLE_LETTERS)
    ruler = _ruler(shapes[:sample], counts, separator)
    for place, shape in enumerate(shapes):
        fields = fields_of(shape, separator)
        texts = [text for text, _, _ in fields]
        if ruler and place < ruler.first and ruler.is_title(shape, texts):
            texts = [" ".join(texts)]
        elif ruler:
            texts = ruler.fit(shape, fields) or texts
        if texts and shape.startswith(_COMMENTS):
            texts[0] = "#" + texts[0]
        yield texts


def _is_lettered(text: str) -> bool:
    return field_kind(text) == Kind.TEXT and any(map(str.isalpha, text))


def _words_among(fields: list[Field]) -> tuple[bool, ...]:
    are_words = [field_kind(text) == Kind.TEXT for text, _, _ in fields]
    if len(fields) > 2 and re.fullmatch(r"\*\*?|\(\w\)", fields[-1][0]):  # A footnote's mark.
        are_words[-1] = True
    return tuple(are_words)


@dataclass(frozen=True)
class _Ruler:
    """What the usual line of data looks like."""

    first: int
    """Its place among the shapes, which are in order of appearance."""
    is_word: tuple[bool, ...]
    borders: list[float]
    """Midway between each field and the next."""
    ends: list[int]
    flush: list[bool]
    """Whether each field ends at one place on every line."""
    aligned: bool
    padded: bool
    """Without padding, fields may line up by chance, and a gap says nothing of its column."""

    def is_title(self, line: str, texts: list[str]) -> bool:
        """Whether a line is running text, by its small words, its numbers or its length."""
        if len(texts) < 2 or re.search(r'  |[\t"]', line.strip()):
            return False
        worded, width = sum(map(_is_lettered, texts)), len(self.is_word)
        if worded <= sum(self.is_word) or tuple(map(_is_lettered, texts[:width])) == self.is_word:
            return False
        if any(self.is_word) and len(texts) - worded >= self.is_word.count(False):
            return False  # A row whose label has several words.
        if re.search(r" (of|by|the|per|for|at) |9 to 9", line):
            return True
        has_numbers = any(re.fullmatch(r"[-9.]*9,?", text) for text in texts)
        is_wordy = worded >= len(texts) / 2 and not words.names_time(texts[0])
        return is_wordy and (has_numbers or len(texts) > width)

    def fit(self, line: str, fields: list[Field]) -> list[str] | None:
        width, is_word = len(self.is_word), _words_among(fields)
        texts = [text for text, _, _ in fields]
        if is_word == self.is_word or not fields or '"' in line:
            return None
        if " . ." in line and len(line.split()) == width:  # Missing values, not a leader.
            return line.split()
        if is_word[:width] == self.is_word and not re.match(r"[-+.]?9", texts[width]):
            note = " ".join(texts[width:])
            return [*texts[:width], note if field_kind(note) == Kind.TEXT else f"note {note}"]
        label = len(fields) - width + 1
        if (
            label > 1
            and is_word == (True,) * label + self.is_word[1:]
            and self.is_word[:2] == (True, False)
        ):
            return [" ".join(texts[:label]), *texts[label:]]
        if sum(map(_is_lettered, texts)) <= len(fields) / 2:
            is_stub = len(fields) == 1 and fields[0][2] < self.ends[1] + 2
            return self._cut(fields) if self.aligned and not is_stub else None
        # A header with a word for each column, or for all but the first, needs no positions.
        is_comment = line.startswith(_COMMENTS)
        if len(fields) == width or (len(fields) == width - 1 and not is_comment):
            return None
        if self.aligned and self.padded and "  " in line and ":" not in texts[0]:
            return self._headings(fields)
        return [" ".join(texts)] if is_comment and len(texts) > width else None

    def _cut(self, fields: list[Field]) -> list[str] | None:
        """Cells that touch, or are empty, if each then lies where its column does."""
        letters = [" "] * max(fields[-1][2], self.ends[-1] + 1)
        for text, start, end in fields:
            letters[start:end] = text
        line = "".join(letters)
        cells, note = [line[a:b] for a, b in pairwise([0, *self.ends])], line[self.ends[-1] :]
        for cell, end, flush, word in zip(cells, self.ends, self.flush, self.is_word, strict=True):
            is_split = cell[-1] != " " and line[end] != " "
            if cell.strip() and (cell[-1] == " " if flush and not word else is_split):
                return None
            if not word and (" " in cell.strip() or field_kind(cell) == Kind.TEXT):
                return None
        if re.match(r"\S| *[-+.]?9", note) or not (self.padded or all(map(str.strip, cells))):
            return None
        return [*cells, f"note {note}"] if note.strip() else cells

    def _headings(self, fields: list[Field]) -> list[str] | None:
        """Each word over the column that it is nearest to, unless two names then share one."""
        cells, last_end = [""] * len(self.ends), 0
        for text, start, end in fields:
            column = bisect(self.borders, (start + end) / 2)
            if cells[column] and start > last_end + 1:
                return None
            cells[column], last_end = f"{cells[column]} {text.rstrip(',')}", end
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
    commonest = max(tally, key=tally.__getitem__)
    # Empty and touching cells make a line look shorter, and notes make it wordier.
    frequent = [each for each in tally if tally[each] > max(1, tally[commonest] / 20)]
    whole = [each for each in frequent if sum(each) <= sum(commonest)] + [commonest]
    whole += [each for each in tally if sum(each) < sum(commonest) and len(each) > len(commonest)]
    usual = max(whole, key=lambda each: (each.count(False), tally[each]))
    alike = (fields for fields, pattern in zip(lines, patterns, strict=True) if pattern == usual)
    starts, ends = np.array([[field[1:] for field in fields] for fields in alike]).T
    left, right = starts.min(axis=1), ends.max(axis=1)
    aligned = bool((right[:-1] <= left[1:]).all())
    padded = bool((starts[1:] - ends[:-1] > 1).any())
    borders, flush = (right[:-1] + left[1:]) / 2, ends.min(axis=1) == right
    first = patterns.index(usual)
    return _Ruler(first, usual, borders.tolist(), right.tolist(), flush.tolist(), aligned, padded)
