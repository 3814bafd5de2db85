"""Gets at the XML of a workbook, within the limit on its size."""

import io
import zipfile
from collections.abc import Callable, Collection, Iterator
from typing import IO, Any
from xml.etree.ElementTree import Element, XMLPullParser, parse
from xml.parsers import expat

from drayage._errors import InputError
from drayage._limits import MAX_WORKBOOK_BYTES, refuse_more_bytes

PASSWORD = "is protected by a password; save it without one"


class Part:
    """One XML document."""

    def __init__(self, opener: Callable[[], IO[bytes]]) -> None:
        self._open = opener
        self.namespace = self._namespace()
        """That of the root, in the braces that a tag has. Strict and usual .xlsx files differ in it."""

    def root(self) -> Element:
        with self._open() as file:
            return parse(file).getroot()

    def elements(self, tags: Collection[str]) -> Iterator[Element]:
        """Each element with one of these tags, when it is complete."""
        parser: XMLPullParser[Element] = XMLPullParser()
        with self._open() as file:
            chunk = None
            while chunk != b"":
                if chunk := file.read(1 << 16):
                    parser.feed(chunk)
                else:
                    parser.close()
                # Most elements are cells, and passing over them here halves the time.
                ended: Iterator[Any] = parser.read_events()
                yield from [element for _, element in ended if element.tag in tags]

    def _namespace(self) -> str:
        def refuse_entity(*_: object) -> None:
            # No spreadsheet declares entities, and they could expand far beyond the limit on size.
            raise ValueError("an entity is declared")

        tags: list[str] = []
        parser = expat.ParserCreate(namespace_separator="}")
        parser.StartElementHandler = lambda tag, _: tags.append(tag)
        parser.EntityDeclHandler = refuse_entity
        size = 1024
        with self._open() as file:
            while not tags:
                chunk = file.read(size := 2 * size)
                parser.Parse(chunk, not chunk)
        return "{" + tags[0].rpartition("}")[0] + "}" if "}" in tags[0] else ""


class Archive:
    """The parts of a zip file. Their names may have any case, and either slash."""

    def __init__(self, data: bytes) -> None:
        self._zip = zipfile.ZipFile(io.BytesIO(data))
        entries = self._zip.infolist()
        # The declared sizes can be trusted, because zipfile unpacks no more than an entry declares.
        refuse_more_bytes(sum(entry.file_size for entry in entries), MAX_WORKBOOK_BYTES, "the unpacked workbook")
        if any(entry.flag_bits & 1 for entry in entries):
            raise InputError(PASSWORD)
        self._entries = {_key(entry.filename): entry for entry in entries}

    def __contains__(self, name: str) -> bool:
        return _key(name) in self._entries

    def __getitem__(self, name: str) -> Part:
        entry = self._entries[_key(name)]
        return Part(lambda: self._zip.open(entry))


def _key(name: str) -> str:
    return name.replace("\\", "/").lstrip("/").lower()


def is_true(attribute: str | None) -> bool:
    return attribute in ("1", "true")
