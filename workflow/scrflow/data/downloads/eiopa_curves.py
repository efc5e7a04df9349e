"""Find a month's archive of risk-free rates among the links on EIOPA's pages."""

import datetime
from html.parser import HTMLParser
from urllib.parse import parse_qs, unquote, urljoin, urlsplit

from scrflow.core.errors import ScrflowError
from scrflow.core.naming import fold, tidy
from scrflow.data.downloads.client import Client
from scrflow.data.downloads.register import Download, Offer

# Not the locale's names.
MONTHS = (
    "january february march april may june july august september october november december"
).split()


class _Links(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.found: list[str] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "a" and (link := dict(attrs).get("href")):
            self.found.append(link.strip())


def curve_offer(client: Client, download: Download) -> Offer:
    day, publication = download.last_day, download.publication
    if day is None:
        raise ScrflowError("The study does not say which month's curve. Give its `valuation_date`.")
    stem = f"{publication.name}_{day:%Y%m%d}"
    if _file_name(download.address).endswith(" zip"):
        return Offer(download.address, stem)
    dated, by_month = fold(f"{stem}.zip"), f"{MONTHS[day.month - 1]} {day.year} zip"
    is_month_end = (day + datetime.timedelta(1)).day == 1

    links = _links(client, download.address)
    found = _named(dated, links)
    if not found and is_month_end:
        older_pages = [link for link in links if publication.paths["older"] in link]
        older = _links(client, older_pages[0]) if older_pages else []
        # The first page comes last: it also has trial calculations under a month's name.
        found = _named(dated, older) or _named(by_month, older) or _named(by_month, links)
    if not found:
        raise ScrflowError(
            f"{download.address} links to no archive for {day}. EIOPA publishes the curves of each "
            "month's last day, early in the next month. Check `valuation_date`."
        )
    if len(found) > 1:
        raise ScrflowError(
            f"Several archives are offered for {day}: {', '.join(found)}. Give the right one as "
            "`data.url`."
        )
    return Offer(found[0], stem)


def _links(client: Client, url: str) -> list[str]:
    """Those that stay on the page's own site."""
    page, parser = client.get(url), _Links()
    parser.feed(page.content.decode("utf-8", "replace"))
    links = []
    for link in parser.found:
        try:
            address = urljoin(page.url, link)
        except ValueError:
            continue
        if urlsplit(address)[:2] == urlsplit(page.url)[:2]:
            links.append(address)
    return list(dict.fromkeys(links))


def _named(name: str, links: list[str]) -> list[str]:
    return [link for link in links if _file_name(link) == name]


def _file_name(link: str) -> str:
    """As folded words, only to compare. EIOPA's names can hold zero-width spaces."""
    parts = urlsplit(link)
    (name, *_) = parse_qs(parts.query).get("filename", [unquote(parts.path)])
    return fold(tidy(name.rpartition("/")[2]))
