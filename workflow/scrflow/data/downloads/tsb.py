"""TSB's list of files, and the gate that it can put before them."""

import datetime
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import count
from pathlib import Path
from urllib.parse import parse_qsl, quote, unquote, urlencode, urlsplit

from pydantic import BaseModel, Field, ValidationError

from scrflow.core.errors import ScrflowError
from scrflow.core.periods import Period
from scrflow.data.downloads.client import Client
from scrflow.data.downloads.register import Download, Offer
from scrflow.data.sources.source import ReaderSettings
from scrflow.data.sources.tsb import is_income_statement, read_tsb

GATE_FLAG = "IsActiveStatisticReport"
# At ten files a page and nine a quarter, more than a century.
MOST_PAGES = 500


class Listed(BaseModel):
    name: str | None = Field(alias="FileName")
    path: str | None = Field(alias="FilePath")
    year: int | None = Field(default=None, alias="PeriodYear")
    quarter: int | None = Field(default=None, alias="StatisticPeriodId")
    created: str | None = Field(default=None, alias="CreatedDate")


class Page(BaseModel):
    total: int = Field(alias="TotalCount")
    files: list[Listed] | None = Field(alias="Result")


def tsb_offers(client: Client, download: Download) -> list[Offer]:
    """The latest issue of each quarter's income statement that the study needs."""
    publication = download.publication
    # The address is the site's, or that of its list.
    address = urlsplit(download.address)
    root = address.path.removesuffix(publication.paths["list"]).rstrip("/")
    site = f"{address.scheme}://{address.netloc}{root}"
    _require_open_gate(client, site + publication.paths["gate"])

    query = publication.query | dict(parse_qsl(address.query))
    issues: dict[Period, list[Listed]] = {}
    for file in _listed_files(client, site + publication.paths["list"], query):
        if file.path and file.year and file.quarter in (1, 2, 3, 4) and _is_statement(file):
            issues.setdefault(Period(file.year, file.quarter, 4), []).append(file)
    quarters = [quarter for quarter in sorted(issues) if _is_needed(quarter, download)]
    if not quarters:
        listed = f"only for {min(issues)} to {max(issues)}" if issues else "for no quarter"
        raise ScrflowError(
            f"{site} lists the income statement {listed}. Check `data.start`, `data.end` and "
            "`data.url`."
        )
    offers = []
    # Both ends first. An interrupted fetch then leaves a gap, which a run refuses, and not a
    # shorter history, which it would model.
    for quarter in [quarters[-1], *quarters[:-1]]:
        # Of equal dates the first is taken, since the list has the newest first.
        latest = max(issues[quarter], key=_issue_time)
        url = f"{site}/{quote(unquote(latest.path or '').lstrip('/'))}"
        stem = f"{publication.name} {quarter.year} {quarter.part}"
        offers.append(Offer(url, stem, str(quarter), edition=latest.created or ""))
    return offers


def unlisted_quarters(download: Download, parts: set[str]) -> list[Period]:
    """Those that the study needs and that are not among `parts`."""
    quarters = sorted(map(Period.parse, parts))
    first = _first_needed(download.first_day) if download.first_day else quarters[0]
    last = _quarter_of(download.last_day) if download.last_day else quarters[-1]
    return [q for q in first.through(last) if _is_needed(q, download) and q not in quarters]


def quarter_in(file: Path) -> str | None:
    """The quarter of a workbook that the user put there, if it is an income statement."""
    with suppress(ScrflowError):
        for row in read_tsb(file, ReaderSettings(source="tsb")).rows:
            return row.period
    return None


def _require_open_gate(client: Client, url: str) -> None:
    status = client.get_json(url)
    if isinstance(status, dict) and isinstance(status.get("Result"), dict):
        status = status["Result"] | status
    flag = status.get(GATE_FLAG) if isinstance(status, dict) else None
    if flag is True:
        raise ScrflowError(
            "TSB now asks for an e-mail code and a captcha before a download, so nothing was "
            "fetched. Fetch again when it no longer does."
        )
    if flag is not False:
        raise ScrflowError(
            f"{url} does not say whether TSB asks for its e-mail code, so nothing was fetched."
        )


def _listed_files(client: Client, url: str, query: dict[str, str]) -> Iterator[Listed]:
    """All pages, since a reissue of an old quarter can stand on any."""
    seen, previous = 0, None
    for number in count(1):
        address = f"{url}?{urlencode(query | {'pageId': number})}"
        try:
            page = Page.model_validate(client.get_json(address))
        except ValidationError:
            raise ScrflowError(f"{address} is not TSB's list of files as we know it.") from None
        files = page.files or []
        if (not files and seen < page.total) or files == previous or number > MOST_PAGES:
            raise ScrflowError(
                f"{address}: the list breaks off after {seen} of its {page.total} files. Fetch "
                "again later."
            )
        yield from files
        seen, previous = seen + len(files), files
        if seen >= page.total:
            return


def _is_statement(file: Listed) -> bool:
    return is_income_statement(file.name or unquote(file.path or ""))


def _issue_time(file: Listed) -> float:
    """In seconds. The date's form is unverified, so ISO's, .NET's and the Turkish are all read."""
    text = file.created or ""
    if milliseconds := re.match(r"/Date\((\d+)", text):
        return int(milliseconds[1]) / 1000
    text = re.sub(r"^(\d\d)\.(\d\d)\.(\d{4})", r"\3-\2-\1", text)
    try:
        return datetime.datetime.fromisoformat(text).replace(tzinfo=datetime.UTC).timestamp()
    except ValueError:
        return 0


def _quarter_of(day: datetime.date) -> Period:
    return Period(day.year, day.month, 12).within(4)


def _first_needed(first_day: datetime.date) -> Period:
    """A year-to-date figure needs the quarter before it."""
    quarter = _quarter_of(first_day)
    return quarter + -1 if quarter.part > 1 else quarter


def _is_needed(quarter: Period, download: Download) -> bool:
    if download.first_day and quarter < _first_needed(download.first_day):
        return False
    return not download.last_day or quarter < _quarter_of(download.last_day + datetime.timedelta(1))
