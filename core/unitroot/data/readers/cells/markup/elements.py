"""XML as a stream of elements, with entities off and limits on nesting."""

import re
from html.entities import name2codepoint
from typing import Protocol
from xml.parsers import expat

from unitroot.data.readers.notes import check_depth, too_large, unreadable
from unitroot.interrupt import checkpoint

_PIECE_BYTES = 2**20
_AMPERSAND = re.compile(rb"<!\[CDATA\[.*?(?:\]\]>|\Z)|&(?!amp;)(?:(#?\w{1,32});)?", re.DOTALL)


class Handler(Protocol):
    """Names come without their prefix: `Index` for `ss:Index`."""

    def start(self, name: str, attributes: dict[str, str]) -> None: ...

    def text(self, text: str) -> None: ...

    def end(self, name: str) -> None: ...


def parse_xml(text: bytes, handler: Handler) -> None:
    """`text` is UTF-8, whatever it declares. Nothing that it names is fetched or expanded."""
    depth = 0

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        check_depth(depth := depth + 1, "XML")
        handler.start(_bare(name), {_bare(key): value for key, value in attributes.items()})

    def end(name: str) -> None:
        nonlocal depth
        depth -= 1
        handler.end(_bare(name))

    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = handler.text
    parser.StartDoctypeDeclHandler = lambda name, system, public, defines: _no_entities(defines)
    parser.SkippedEntityHandler = lambda name, is_parameter: _no_entities(True)
    text = _AMPERSAND.sub(_as_xml, text)
    try:
        for place in range(0, len(text), _PIECE_BYTES):
            checkpoint()
            parser.Parse(text[place : place + _PIECE_BYTES], False)
            # The parser starts an unfinished tag again with each piece.
            if parser.CurrentByteIndex < place - _PIECE_BYTES:
                raise too_large(f"The XML has a tag of over {_PIECE_BYTES:,} bytes, the limit.")
        parser.Parse(b"", True)
    except expat.ExpatError as error:
        raise unreadable(f"The XML is damaged or cut short: {error}.") from None


def _as_xml(found: re.Match[bytes]) -> bytes:
    """Sites that write XML by hand leave "S&P" as it is, and use HTML's names such as &nbsp;."""
    if code := name2codepoint.get((found[1] or b"").decode()):
        return b"&#%d;" % code
    return b"&amp;" if found[0] == b"&" else found[0]


def _bare(name: str) -> str:
    return name.rpartition(":")[2]


def _no_entities(has_some: bool | int) -> None:
    if has_some:
        raise unreadable("The XML has entities or definitions of its own, which are not read.")
