"""Users' names: compared loosely, and made safe for file names."""

import hashlib
import re
import unicodedata
from collections.abc import Collection, Mapping
from functools import lru_cache
from typing import TypeVar

from scrflow.core.phrases import phrase

Value = TypeVar("Value")
BRACKETS = re.compile(r"[(\[](.*?)[)\]]")


@lru_cache(maxsize=65536)
def fold(text: str) -> str:
    """Lower-case words without accents or punctuation; İ, I, ı and i all become i."""
    letters = unicodedata.normalize("NFKD", text.casefold().replace("ı", "i"))
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return " ".join(re.findall(r"[^\W_]+", plain))


def by_line(given: Mapping[str, Value], lines: Collection[str]) -> dict[str, Value]:
    """Under the names that the data has, which may differ in case and accents."""
    loosely = {fold(name): value for name, value in given.items()}
    return {line: given.get(line, loosely[fold(line)]) for line in lines if fold(line) in loosely}


def tidy(text: str) -> str:
    """The name as written, in composed Unicode and without stray or invisible spaces."""
    # Every cell of a table comes through here, and most are plain figures.
    if not text.isascii():
        text = re.sub("[\u200b\u200e\u200f\ufeff]", "", unicodedata.normalize("NFC", text))
    return " ".join(text.split())


def slug(text: str) -> str:
    """Up to 40 characters of ASCII words joined by hyphens; empty if the text has none."""
    return "-".join(re.findall(r"[a-z0-9]+", fold(text)))[:40].strip("-")


def file_key(name: str) -> str:
    """A readable file name that cannot leave its folder and differs for different names."""
    digest = hashlib.sha256(name.encode(errors="surrogateescape")).hexdigest()[:8]
    return f"{slug(name) or 'x'}-{digest}"


def series_name(entity: str, line: str) -> str:
    """How messages name a line of an entity."""
    if entity:
        return phrase("{entity}, line '{line}'", entity=entity, line=line)
    return phrase("Line '{line}'", line=line)
