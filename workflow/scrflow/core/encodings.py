"""Users' text files, in whatever encoding they were saved."""

import codecs
import re

from scrflow.core.errors import ScrflowError

MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode(content: bytes, file: str, encoding: str | None, mend: str) -> str:
    marked = next((name for mark, name in MARKS if content.startswith(mark)), None)
    chosen = marked or encoding or _guess_encoding(content)
    try:
        text = content.decode(chosen)
    except UnicodeError as error:
        row = content[: getattr(error, "start", 0)].count(b"\n") + 1
        raise ScrflowError(f"{file}, row {row}: this is not {chosen} text. {mend}") from error
    if "\0" in text:
        row = text.count("\n", 0, text.index("\0")) + 1
        raise ScrflowError(
            f"{file}, row {row}: a NUL character, so this is damaged or not a table. Save it as "
            "CSV, xlsx, xls or ods."
        )
    return text


def guessed_code_page(content: bytes) -> str | None:
    """The one in which `decode` reads text that is not Unicode."""
    if content.startswith(tuple(mark for mark, _ in MARKS)):
        return None
    guess = _guess_encoding(content)
    return None if guess.startswith("utf") else guess


def _guess_encoding(content: bytes) -> str:
    sample = content[:2000]
    if sample.count(0) > len(sample) / 4:
        return "utf-16-le" if sample[1::2].count(0) > sample[::2].count(0) else "utf-16-be"
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        lenient = content.decode("utf-8", "replace")
        broken = lenient.count("\ufffd")
        if len(re.findall(r"[^\0-\x7f]", lenient)) - broken > broken:
            return "utf-8"  # with a damaged byte, which the caller then reports by its row
        # The two code pages differ only in Turkish ĞİŞğış against Icelandic ÐÝÞðýþ, and in Žž.
        return "cp1252" if re.search(b"[\x8e\x9e]", content) else "cp1254"
    return "utf-8"
