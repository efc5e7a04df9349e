"""The register of public files, and what a study asks of it. The Snakefile imports this module."""

import datetime
from dataclasses import dataclass
from typing import Annotated, Literal
from urllib.parse import urlsplit

from pydantic import AfterValidator

from scrflow.core.resources import read_resource
from scrflow.core.schema import Settings

# The entry for a source that has no address but the one that a study gives.
OWN_ADDRESS = "url"


def _web_address(text: str) -> str:
    parts = urlsplit(text)
    if parts.scheme not in ("http", "https") or not parts.hostname:
        raise ValueError("write an address that starts with https:// or http://")
    if parts.username:
        raise ValueError("addresses are recorded, so put the name and password in ~/.netrc")
    return text


WebAddress = Annotated[str, AfterValidator(_web_address)]


class Publication(Settings):
    """An entry of resources/downloads.yaml, which describes the fields."""

    title: str
    url: str = ""
    listing: Literal["file", "tsb", "eiopa_curves"] = "file"
    name: str
    content: Literal["table", "workbook", "archive"] = "table"
    marks: list[str] = []
    megabytes: float
    by_hand: str
    paths: dict[str, str] = {}
    query: dict[str, str] = {}


def register() -> dict[str, Publication]:
    return {name: Publication(**keys) for name, keys in read_resource("downloads.yaml").items()}


class Download(Settings):
    """What a study wants of one entry of the register."""

    entry: str
    key: str
    """The study's key that holds `path`, for messages."""
    path: str
    is_file: bool = False
    """Whether `path` is one file whatever its name, and never a folder or a glob."""
    url: str | None = None
    first_day: datetime.date | None = None
    last_day: datetime.date | None = None
    """The days that the figures should cover. A curve is that of `last_day`."""

    @property
    def publication(self) -> Publication:
        return register()[self.entry]

    @property
    def address(self) -> str:
        return self.url or self.publication.url


@dataclass(frozen=True)
class Offer:
    """A file that a publisher has."""

    url: str
    stem: str
    """Our name for it, without a suffix."""
    part: str = ""
    """Which part of the publication it is, such as a quarter. A reissue has the same part."""
    edition: str | None = None
    """Changes when the publisher's list shows a reissue. Without one, the server is asked."""
