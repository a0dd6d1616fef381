"""The text of one cell as a reader would see it, from the tags and texts inside it."""

import re

_BREAKS = {"br", "p", "div", "li"}
_NEVER_CLOSED = {"br", "hr", "img", "input", "wbr"}
_STRUCK_OUT = {"del", "s", "strike"}
_RAISED = str.maketrans("123456789", "¹²³⁴⁵⁶⁷⁸⁹")
_TAG = "\0"
_BETWEEN_DIGITS = re.compile(rf"(?<=[0-9]){_TAG}[{_TAG} ]*+(?=[0-9])")


class CellText:
    """Names of tags are in lower case."""

    def __init__(self) -> None:
        self._pieces: list[str] = []
        self._raised_from: int | None = None
        self._hiding, self._hidden_depth = "", 0

    def start(self, name: str, *, is_hidden: bool = False) -> None:
        if self._hidden_depth:
            self._hidden_depth += name == self._hiding
        elif (is_hidden or name in _STRUCK_OUT) and name not in _NEVER_CLOSED:
            self._hiding, self._hidden_depth = name, 1  # Such as a key to sort by.
        else:
            self._raised_from = len(self._pieces) if name == "sup" else self._raised_from
            self._pieces.append(_TAG + " " * (name in _BREAKS))

    def add(self, text: str) -> None:
        if not self._hidden_depth:
            self._pieces.append(text)

    def end(self, name: str) -> None:
        if self._hidden_depth:
            self._hidden_depth -= name == self._hiding
        elif name == "sup" and self._raised_from is not None:
            mark = "".join(self._pieces[self._raised_from :]).replace(_TAG, "").strip()
            self._pieces[self._raised_from :], self._raised_from = [_as_footnote(mark)], None
        else:
            self._pieces.append(_TAG + " " * (name in _BREAKS))

    def __str__(self) -> str:
        """Digits that a tag parts, as 1004<a>1</a>, are kept apart: 10041 would be plausible."""
        return _BETWEEN_DIGITS.sub(" | ", "".join(self._pieces)).replace(_TAG, "")


def _as_footnote(mark: str) -> str:
    if re.fullmatch("[1-9]", mark):
        return mark.translate(_RAISED)
    return f" ({mark.rstrip(')/')})" if re.fullmatch(r"[0-9].*|[a-z](?:[),].*)?", mark) else mark
