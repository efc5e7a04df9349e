"""Bring a study's downloads up to date."""

import datetime
import hashlib
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

import requests

from scrflow.core.errors import ScrflowError, listing
from scrflow.data.downloads.client import BadFileError, Client
from scrflow.data.downloads.content import suffix_of
from scrflow.data.downloads.eiopa_curves import curve_offer
from scrflow.data.downloads.folder import Fetched, Folder
from scrflow.data.downloads.register import Download, Offer
from scrflow.data.downloads.tsb import quarter_in, tsb_offers, unlisted_quarters

Say = Callable[[str], None]


def fetch_studies(studies: Mapping[str, Sequence[Download]], say: Say) -> list[str]:
    """Returns the errors. One download that fails does not stop the others."""
    errors = []
    # By path: the study that asked for it first, and what it asked for.
    claims: dict[Path, tuple[str, Download]] = {}
    with requests.Session() as session:
        client = Client(session)
        for study, downloads in studies.items():
            for download in downloads:
                say(f"{study}: {download.publication.title}, into {download.path}")
                other, claim = claims.setdefault(Path(download.path).resolve(), (study, download))
                if _conflict(download, claim):
                    errors.append(
                        f"{study}: {other} downloads something else into {download.path}. Give "
                        f"each its own `{download.key}`."
                    )
                    continue
                try:
                    fetch(client, download, lambda line: say(f"  {line}"))
                except ScrflowError as error:
                    by_hand = f"Or, by hand, {download.publication.by_hand} into {download.path}."
                    errors.append(f"{study}: {error} {by_hand}")
                except OSError as error:
                    errors.append(
                        f"{study}: {download.path} cannot be written ({error.strerror}). Check "
                        f"`{download.key}`, and that the disk has room."
                    )
    return errors


def _conflict(first: Download, second: Download) -> bool:
    """Studies can share a folder of quarters, but not one file that each would replace."""
    if (first.entry, first.address) != (second.entry, second.address):
        return True
    return first.publication.listing == "eiopa_curves" and first.last_day != second.last_day


def fetch(client: Client, download: Download, say: Say) -> None:
    folder = Folder(download)
    if download.publication.listing == "tsb" and not folder.file:
        _fetch_quarters(client, download, folder, say)
    elif users := [f for f in folder.other_files() if folder.file or _is_a_copy(f, download)]:
        say(f"Kept your own {listing(users)}. To download instead, move it away.")
    else:
        offer = _only_offer(client, download, folder)
        with folder.locked():
            say(_fetch_offer(client, download, folder, offer, folder.own_files().get(offer.part)))


def _only_offer(client: Client, download: Download, folder: Folder) -> Offer:
    publication = download.publication
    if publication.listing == "tsb":
        raise ScrflowError(f"TSB has a file for each quarter. Name a folder as `{download.key}`.")
    if publication.listing == "file":
        return Offer(download.address, publication.name)
    if folder.file and folder.file.suffix.lower() != ".zip":
        raise ScrflowError(
            f"{folder.file} is missing. For EIOPA's archive in its place, end `{download.key}` "
            "with .zip."
        )
    return curve_offer(client, download)


def _is_a_copy(file: Path, download: Download) -> bool:
    """Whether a user's file could hold the same figures, so that a run would read them twice."""
    if download.publication.listing == "eiopa_curves":
        return True
    try:
        return bool(suffix_of(file.read_bytes(), download.publication, str(file)))
    except ScrflowError:
        return False


def _fetch_quarters(client: Client, download: Download, folder: Folder, say: Say) -> None:
    offers = tsb_offers(client, download)
    failures: list[str] = []
    with folder.locked():
        own = folder.own_files()
        users = {part: file for file in folder.other_files() if (part := quarter_in(file))}
        unchanged = 0
        for offer in offers:
            earlier = own.get(offer.part)
            if offer.part in users:
                say(f"Kept your own {users[offer.part]} for {offer.part}.")
            elif earlier and (earlier.url, earlier.edition) == (offer.url, offer.edition):
                unchanged += 1
            else:
                try:
                    say(_fetch_offer(client, download, folder, offer, earlier))
                except BadFileError as error:
                    say(f"Failed: {error}")
                    failures.append(f"{offer.part}: {error}")
    if unchanged:
        say(f"Up to date: {unchanged} of {len(offers)} quarters.")
    if missing := unlisted_quarters(download, {*users, *own, *(offer.part for offer in offers)}):
        say(f"Warning: TSB lists no income statement for {listing(missing)}.")
    if failures:
        raise ScrflowError(
            f"{len(failures)} of {len(offers)} quarters could not be fetched. {failures[0]}"
        )


def _fetch_offer(
    client: Client, download: Download, folder: Folder, offer: Offer, earlier: Fetched | None
) -> str:
    """Returns what happened, as a line for the user."""
    publication = download.publication
    conditions = {}
    if earlier and (earlier.url, earlier.edition) == (offer.url, offer.edition):
        known = {"If-None-Match": earlier.etag, "If-Modified-Since": earlier.last_modified}
        conditions = {header: value for header, value in known.items() if value}
    answer = client.get(
        offer.url, publication.megabytes, headers=conditions, label=f"  {offer.stem}"
    )
    if earlier and answer.unchanged:
        return f"Up to date: {earlier.file}"
    suffix = suffix_of(answer.content, publication, offer.url)
    if suffix == ".csv" and not answer.states_its_end and not answer.content.endswith(b"\n"):
        raise BadFileError(f"{offer.url} ends within a line, so it may be cut off. Fetch again.")
    line = Fetched(
        file=folder.name_for(offer.stem, suffix),
        url=offer.url,
        date=datetime.datetime.now(datetime.UTC).isoformat(timespec="seconds"),
        sha256=hashlib.sha256(answer.content).hexdigest(),
        entry=download.entry,
        part=offer.part,
        edition=offer.edition,
        etag=answer.headers.get("ETag"),
        last_modified=answer.headers.get("Last-Modified"),
    )
    folder.store(answer.content, line)
    if earlier is None:
        return f"New: {line.file}"
    return f"{'Up to date' if earlier.sha256 == line.sha256 else 'Replaced'}: {line.file}"
