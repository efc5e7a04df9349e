"""Whether what a server sent is the kind of file that was asked for."""

import io
import zipfile

from scrflow.core.errors import ScrflowError
from scrflow.core.naming import fold
from scrflow.data.downloads.client import BadFileError
from scrflow.data.downloads.register import Publication
from scrflow.data.formats.files import XLS_SIGNATURE, ZIP_SIGNATURE
from scrflow.data.formats.paths import WORKBOOKS

# Enough for a title and a row of headers.
START_BYTES = 4096


def suffix_of(content: bytes, publication: Publication, url: str) -> str:
    """The suffix that suits the content, whatever name or type it was served under."""
    if content.startswith(ZIP_SIGNATURE):
        kind, suffix = _zipped_kind(content, url)
    elif content.startswith(XLS_SIGNATURE):
        kind, suffix = "workbook", ".xls"
    else:
        kind, suffix = _text_kind(content, publication, url), ".csv"
    if kind != publication.content and (kind, publication.content) != ("workbook", "table"):
        raise BadFileError(f"{url} sent no {publication.content} of {publication.title}.")
    return suffix


def _zipped_kind(content: bytes, url: str) -> tuple[str | None, str]:
    try:
        names = zipfile.ZipFile(io.BytesIO(content)).namelist()
    except zipfile.BadZipFile:
        raise BadFileError(f"{url} sent a file that is cut off or damaged. Fetch again.") from None
    if "xl/workbook.xml" in names:
        return "workbook", ".xlsx"
    if "content.xml" in names:
        return "workbook", ".ods"
    has_workbooks = any(name.lower().endswith(WORKBOOKS) for name in names)
    return "archive" if has_workbooks else None, ".zip"


def _text_kind(content: bytes, publication: Publication, url: str) -> str | None:
    # Without its zero bytes, UTF-16 reads as ASCII too.
    start = content[:START_BYTES].replace(b"\0", b"").decode("ascii", "ignore").strip()
    if start.startswith("<"):
        # Not one file's fault: the site may want a login or a captcha, so nothing more is asked.
        raise ScrflowError(
            f"{url} sent a web page in place of a file. The site may have moved it, or may want a "
            "login or a code."
        )
    has_rows = len(start.splitlines()) > 1 and not start.startswith(("{", "[", "%PDF"))
    return "table" if has_rows and all(mark in fold(start) for mark in publication.marks) else None
