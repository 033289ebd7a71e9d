"""From a file, or a dictionary, to an instance."""

import os
import re

from certify.errors import InputError
from certify.matching.csv_format import parse_csv_instance
from certify.matching.instance import Instance
from certify.matching.json_format import from_document, parse_json_instance
from certify.reading.text import PathLike, naming, read_text

Source = PathLike | dict[str, object]

_JSON_START = re.compile(r'\s*(\{\s*["}]|\[\s*[{\[])')
_GARBLED_UTF8 = re.compile(f"[ÂÃ][{bytes(range(0x80, 0xC0)).decode('cp1252', 'ignore')}]")


def load_instance(source: Source) -> Instance:
    """Read a file ("-" is standard input), or a dictionary shaped like the JSON format."""
    if not isinstance(source, str | os.PathLike):
        return from_document(source)
    with naming(source):
        text = read_text(source)
        if text.startswith("PK\x03\x04") or "\x00" in text:
            raise InputError("this is not a text file; save a spreadsheet as CSV")
        is_json = _JSON_START.match(text) or os.fspath(source).lower().endswith(".json")
        parse = parse_json_instance if is_json else parse_csv_instance
        if not _read_as_code_page(source, text):
            return parse(text)
        # One name in two encodings would become two vertices.
        if garbled := _GARBLED_UTF8.search(text):
            line = len(text[: garbled.end()].splitlines())
            raise InputError(
                f"line {line}: this is UTF-8, but other bytes of the file are not; save it as UTF-8"
            )
        return parse(text).noting(
            "the instance is not UTF-8, so it was read as Windows-1252; "
            "if names look wrong, save it as UTF-8"
        )


def _read_as_code_page(path: PathLike, text: str) -> bool:
    """Only a code page spends a single byte on a character outside ASCII."""
    return not text.isascii() and os.path.isfile(path) and os.path.getsize(path) == len(text)
