"""The file in a request: the whole body, or the multipart field `file`."""

from python_multipart.exceptions import FormParserError
from python_multipart.multipart import MultipartParser, parse_options_header

from unitroot.data.readers.notes import quote
from unitroot.errors import UnitRootError

_HOW = "Send one file, as the field `file` or as the whole body, and any options in the query."


def file_in(body: bytes, content_type: str) -> bytes:
    """Any other content type is ignored: clients label files at random, and curl as a form."""
    media_type, parameters = parse_options_header(content_type)
    if media_type.lower() != b"multipart/form-data":
        return body
    form = _Form()
    try:
        parser = MultipartParser(
            parameters[b"boundary"],
            {
                "on_part_begin": form.begin_part,
                "on_header_value": form.add_header_text,
                "on_header_end": form.end_header,
                "on_headers_finished": form.check_name,
                "on_part_data": form.add_data,
                "on_end": form.end,
            },
        )
        parser.write(body)
    except (FormParserError, KeyError):
        form.is_whole = False
    if not (form.is_whole and form.has_file):
        raise _refusal("The multipart body is malformed, cut short or empty.")
    return b"".join(form.pieces)


def _refusal(cause: str) -> UnitRootError:
    return UnitRootError("invalid_request", f"{cause} {_HOW}", ("file",))


class _Form:
    """Gathers the one part that a form may have."""

    def __init__(self) -> None:
        self.pieces: list[bytes] = []
        self.has_file = self.is_whole = False
        self._header = self._name = b""

    def begin_part(self) -> None:
        self._name = b""

    def add_header_text(self, data: bytes, start: int, end: int) -> None:
        self._header += data[start:end]

    def end_header(self) -> None:
        kind, parameters = parse_options_header(self._header)
        if kind.lower() == b"form-data":
            self._name = parameters.get(b"name", b"")
        self._header = b""

    def check_name(self) -> None:
        if self._name != b"file":
            raise _refusal(f"The form has a field {quote(self._name.decode(errors='replace'))}.")
        if self.has_file:
            raise _refusal("The form has more than one file.")
        self.has_file = True

    def add_data(self, data: bytes, start: int, end: int) -> None:
        self.pieces.append(data[start:end])

    def end(self) -> None:
        self.is_whole = True
