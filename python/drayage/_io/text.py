"""Turns bytes into text, whichever program saved them."""

import codecs
import re

from drayage._errors import Fault, InputError
from drayage._io.notes import note

# UTF-32 comes first, because its mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
# Text in another code page, read as Windows-1252, shows runs of accents or signs in the middle of words.
_NOT_WESTERN = re.compile(
    "[^\0-\x7f\xa0]{4}|\u0192|\ufffd"
    "|[\xa3\xa5\xaf\xb3\xb9\xbc\xbe\u0178\u0192\u2020\u2021\u02c6\u2030][a-z\xe0-\xff]"
    "|[a-z][\xa5\xaf\xb9\xbc\xbe\xbf\u0178\u0192\u2020\u2021\u02c6]"
)
_UTF8_LETTER = re.compile(rb"[\xc2-\xc5\xd0\xd1][\x80-\xbf]|\xe2\x80[\x80-\xbf]")
_ADVICE = "save the file as UTF-8, or name its code page (such as cp1250) with the option encoding"


def decode(data: bytes, encoding: str | None = None, name: object = "the file") -> str:
    """The text, with plain line ends. `name` is what a warning calls the file.

    A byte-order mark overrules `encoding`, because one option serves all the files of a problem.
    """
    known = next((codec for mark, codec in _MARKS.items() if data.startswith(mark)), None)
    known = known or _unmarked_utf16(data) or encoding
    try:
        text = data.decode(known or "utf-8")
    except UnicodeError as error:
        # Text in a code page has hardly any valid UTF-8 letters, so a file with many of them is damaged UTF-8.
        if known or 3 * len(_UTF8_LETTER.findall(data)) > data.decode(errors="replace").count("\ufffd"):
            line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
            cause = f"is not valid {known or 'UTF-8'} text; the file is damaged, or mixes encodings"
            raise InputError([Fault(f"line {line}", cause)]) from None
        text = _western(data, name)
    # Old Windows programs end a file with Ctrl-Z.
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        raise InputError(
            [Fault(line_and_column(text, text.index("\0")), "has a zero byte, so this is not a text file")]
        )
    if not text or text.isspace():
        raise InputError("is empty")
    return text


def line_and_column(text: str, offset: int) -> str:
    line, column = text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset)
    return f"line {line}, column {column}"


def _unmarked_utf16(data: bytes) -> str | None:
    even, odd = data[0:400:2], data[1:400:2]
    for codec, low, high in (("utf-16-le", even, odd), ("utf-16-be", odd, even)):
        if high.count(0) > len(high) / 2 and low.count(0) < len(low) / 8:
            return codec
    return None


def _western(data: bytes, name: object) -> str:
    text = data.decode("cp1252", errors="replace")
    if "\0" in text:
        return text
    if odd := _NOT_WESTERN.search(text):
        word = _word_at(text, odd.start())
        cause = f"the text is not UTF-8, and as Windows-1252 it reads {word!r}; {_ADVICE}"
        raise InputError([Fault(line_and_column(text, odd.start()), cause)])
    first = re.search("[^\0-\x7f]", text)
    sample = _word_at(text, first.start() if first else 0)
    note(f"{name} is not UTF-8, and was read as Windows-1252. If {sample!r} is misspelt, {_ADVICE}.")
    return text


def _word_at(text: str, offset: int) -> str:
    before, after = text[max(offset - 20, 0) : offset], text[offset : offset + 20]
    return re.split('[\n\t ,;"]', before)[-1] + re.split('[\n\t ,;"]', after)[0]
