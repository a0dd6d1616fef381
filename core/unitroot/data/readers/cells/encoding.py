"""Text in any encoding to UTF-8."""

import codecs
import contextlib
import json
import re

from unitroot.data.readers.notes import Notes, bad_option, quote, unreadable

_MARKS = (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE)
_CODE_PAGES = "cp1250 cp1251 cp1253 cp1255 cp1256 cp932 gb2312 euc_kr big5"
# Python counts these as text encodings, but no file is saved in them and some take quadratic time.
_NOT_FOR_FILES = {"idna", "punycode", "unicode-escape", "raw-unicode-escape", "undefined", "utf-7"}
_DECLARATION = re.compile(rb"""\s*<.*?(?:encoding|charset)=["']?([-\w]+)""", re.I | re.S)
_SAMPLE_BYTES = 65_536
_PATCHED_UTF8 = "UTF-8 with stray bytes of cp1252"
_ESCAPED_AS_CP1252 = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)
}


def as_utf8(data: bytes, encoding: str | None, notes: Notes) -> bytes:
    """The file's text, with every line end as a line feed."""
    encoding = _checked(encoding) if encoding else _marked_encoding(data)
    if encoding or not data.isascii():
        data = _decode(data, encoding, notes).removeprefix("\ufeff").encode(errors="replace")
    data = data.rstrip(b"\0\x1a")
    if b"\0" in data:
        line = data.count(b"\n", 0, data.index(0)) + 1
        raise unreadable(f"Line {line} holds binary data of no known format. Send CSV.")
    for line_end in (b"\r\r\n", b"\r\n", b"\r") if b"\r" in data else ():
        data = data.replace(line_end, b"\n")
    return data


def _decode(data: bytes, encoding: str | None, notes: Notes) -> str:
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeError as error:
        if encoding in (None, "utf-8-sig"):
            return _decode_code_page(data, notes)
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise unreadable(
            f"Line {line} is not valid {encoding}. Name the file's encoding with `encoding`, "
            "or save it as UTF-8."
        ) from None


def _checked(encoding: str) -> str:
    try:
        name = codecs.lookup(encoding).name
        if name not in _NOT_FOR_FILES:
            "a".encode(name)
            return name
    except (LookupError, ValueError):
        pass
    raise bad_option("encoding", f"{quote(encoding)} is not a text encoding. Try utf-8 or cp1252.")


def _marked_encoding(data: bytes) -> str | None:
    if data.startswith(_MARKS):
        return json.detect_encoding(data)
    # Digits in UTF-16 have a zero in every other byte.
    head = data[:4096]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 > 4 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _declared_encoding(data: bytes) -> str | None:
    """What XML or HTML says of itself, if its bytes bear that out."""
    found = _DECLARATION.match(data[:2000])
    with contextlib.suppress(ValueError):
        if found and data.decode(name := _checked(found[1].decode())).lstrip().startswith("<"):
            return "cp1252" if name == "iso8859-1" else name  # As browsers read it.
    return None


def _guess_code_page(data: bytes) -> str:
    sample = b"\n".join(line for line in data[:_SAMPLE_BYTES].splitlines() if not line.isascii())
    text = sample.decode(errors="replace")
    strays = text.count("\ufffd")
    if data.startswith(codecs.BOM_UTF8) or len(re.findall(r"[^\0-\x7f]", text)) > 3 * strays:
        return _PATCHED_UTF8
    # Detectors do badly on a few accented letters, so ask only about other scripts.
    if re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]", sample):
        from charset_normalizer import from_bytes

        best = from_bytes(sample, cp_isolation=_CODE_PAGES.split()).best()
        return best.encoding if best else "cp1252"
    return "cp1252"


def _decode_code_page(data: bytes, notes: Notes) -> str:
    if declared := _declared_encoding(data):
        return data.decode(declared, errors="replace")
    encoding = _guess_code_page(data)
    if encoding == _PATCHED_UTF8:
        text = data.decode(errors="surrogateescape").translate(_ESCAPED_AS_CP1252)
    else:
        text = data.decode(encoding, errors="replace")
    if found := re.search(r"[^\0-\x7f]", text):
        start = text.rfind("\n", 0, found.start()) + 1
        line = text.count("\n", 0, start) + 1
        shown = text[max(start, found.start() - 20) : found.start() + 40].splitlines()[0]
        notes.add(
            "encoding_assumed",
            f"The file is not valid UTF-8 and was read as {encoding}, which gives "
            f"{quote(shown)} on line {line}. If names look wrong, set `encoding`.",
        )
    return text
