"""Tells the format of a workbook by its content. Each reader is imported only when it is needed."""

import io
import re
from pathlib import Path

from drayage._errors import InputError
from drayage._extras import require_extra
from drayage._files.workbooks.worksheet import Worksheet
from drayage._io.text import decode
from drayage._limits import MAX_WORKBOOK_BYTES, refuse_more_bytes

_ZIP = b"PK\x03\x04"
# An .xls file is a compound document, or in its oldest forms the bare records.
_XLS = re.compile(rb"\xd0\xcf\x11\xe0|\x09[\x00\x02\x04\x08][\x04\x06\x08\x10]\x00")
_XML_2003 = re.compile(rb"<(?:\w+:)?Workbook\s[^<>]*urn:schemas-microsoft-com:office:spreadsheet")
_FLAT_ODS = re.compile(rb"<office:document\s")
_WEB_ARCHIVE = re.compile(rb"MIME-Version:", re.IGNORECASE)


def is_workbook(data: bytes, path: Path) -> bool:
    if data.startswith(_ZIP) or _XLS.match(data):
        return True
    head = _head(data)
    # A web page counts only under a workbook's name, so that the page of a plan is not taken for its table.
    if path.name.lower().removesuffix(".gz").endswith((".xls", ".xlsx")):
        return bool(re.match(rb"<[?!a-zA-Z]", head) or _WEB_ARCHIVE.match(head))
    return head.startswith(b"<") and bool(_XML_2003.search(head) or _FLAT_ODS.search(head))


def sheets_of(data: bytes, path: Path, encoding: str | None) -> list[Worksheet]:
    from drayage._files.workbooks import html_tables, ods, xlsx, xml_2003
    from drayage._files.workbooks.xml_parts import Archive, Part

    if data.startswith(_ZIP):
        archive = Archive(data)
        is_ods = "content.xml" in archive or "encrypted-package" in archive
        return ods.ods_sheets(archive) if is_ods else xlsx.xlsx_sheets(archive)
    refuse_more_bytes(len(data), MAX_WORKBOOK_BYTES, "the workbook")
    if _XLS.match(data):
        require_extra("xlrd", "xlsx", "")
        from drayage._files.workbooks.xls import xls_sheets

        return xls_sheets(data)
    head = _head(data)
    if _XML_2003.search(head):
        return xml_2003.xml_2003_sheets(Part(lambda: io.BytesIO(data.lstrip())))
    if _FLAT_ODS.search(head):
        return ods.open_document_sheets(Part(lambda: io.BytesIO(data)))
    declared = re.search(rb"charset=[\"']?(windows-125\d|iso-8859-(?:[2-9]|15)|shift_jis|gbk|big5)\b", head.lower())
    encoding = encoding or (declared[1].decode() if declared and not _is_utf8(data) else None)
    if _WEB_ARCHIVE.match(head) or not (sheet := html_tables.html_sheet(decode(data, encoding, path))):
        raise InputError("is a web page or XML without a readable table; open it and save it as .xlsx or .csv")
    return [sheet]


def _head(data: bytes) -> bytes:
    """The start of a text in any encoding, good enough to find markup in."""
    return data[:4096].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")


def _is_utf8(data: bytes) -> bool:
    """Exports often declare a code page and then write UTF-8."""
    return data.decode(errors="ignore").encode() == data
