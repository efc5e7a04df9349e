"""Requests to a publisher: one at a time, with time-outs, retries and a limit on size."""

import io
import json
import sys
import time
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import click
import requests
import tenacity
from urllib3.exceptions import HTTPError, InvalidHeader
from urllib3.util import Retry

from scrflow.core.errors import ScrflowError
from scrflow.core.version import __version__

# In seconds: for a connection or its next bytes, and for a whole transfer.
TIMEOUT, LONGEST_TRANSFER = 30.0, 1800.0
# In seconds: between requests, and before the first retry. Each later retry waits twice as long.
PAUSE, FIRST_WAIT = 0.2, 1.0
ATTEMPTS = 4
# A server that asks for a longer wait, in seconds, is left alone until the user tries again.
LONGEST_WAIT = 120
PASSING_STATUSES, MISSING_STATUSES = (408, 429, 500, 502, 503, 504), (404, 410)
# Many times the largest page or list that we expect.
PAGE_MEGABYTES = 10
CHUNK_BYTES = 2**16


class BadFileError(ScrflowError):
    """A fault of one file, which need not keep the publisher's other files from being fetched."""


class _PassingError(Exception):
    """A fault that another attempt may not meet. `wait` is what the server asks for, in seconds."""

    def __init__(self, reason: str, wait: float = 0) -> None:
        super().__init__(reason)
        self.wait = wait


@dataclass(frozen=True)
class Answer:
    url: str
    """After any redirects."""
    content: bytes
    headers: Mapping[str, str]
    unchanged: bool

    @property
    def states_its_end(self) -> bool:
        """If not, a connection that is cut looks like the end of the file."""
        return "Content-Length" in self.headers or "Transfer-Encoding" in self.headers


class Client:
    def __init__(self, session: requests.Session) -> None:
        self._session = session
        session.headers["User-Agent"] = f"scrflow/{__version__}"
        session.hooks["response"].append(_check_redirect)

    def get(
        self,
        url: str,
        megabytes: float = PAGE_MEGABYTES,
        *,
        headers: Mapping[str, str] | None = None,
        label: str | None = None,
    ) -> Answer:
        """The whole answer. With a `label`, a terminal shows a progress bar."""
        retrying = tenacity.Retrying(
            retry=tenacity.retry_if_exception_type(_PassingError),
            stop=tenacity.stop_after_attempt(ATTEMPTS),
            wait=_wait,
            reraise=True,
        )
        try:
            return retrying(self._attempt, url, megabytes, headers, label)
        except _PassingError as error:
            raise ScrflowError(
                f"{url} {error}, at the last of {ATTEMPTS} attempts. Check the connection and any "
                "proxy (HTTPS_PROXY), or fetch again later."
            ) from error

    def get_json(self, url: str) -> Any:
        try:
            return json.loads(self.get(url).content)
        except (json.JSONDecodeError, UnicodeDecodeError):
            raise ScrflowError(
                f"{url} sent a web page or other text in place of JSON. The site may have changed: "
                "give its new address as `data.url`."
            ) from None

    def _attempt(
        self, url: str, megabytes: float, headers: Mapping[str, str] | None, label: str | None
    ) -> Answer:
        time.sleep(PAUSE)
        try:
            with self._session.get(url, headers=headers, stream=True, timeout=TIMEOUT) as response:
                unchanged = bool(headers) and response.status_code == 304
                if not unchanged:
                    _require_success(url, response)
                content = b"" if unchanged else _read(url, response, megabytes, label)
                return Answer(response.url, content, response.headers, unchanged)
        except requests.exceptions.SSLError as error:
            raise ScrflowError(
                f"{url} gave no secure connection ({error}). If your network has its own "
                "certificates, name their file in REQUESTS_CA_BUNDLE."
            ) from error
        except requests.Timeout as error:
            raise _PassingError(f"did not answer within {TIMEOUT:g} seconds") from error
        except requests.ConnectionError as error:
            raise _PassingError("could not be reached") from error
        except (requests.RequestException, HTTPError) as error:
            raise ScrflowError(f"{url} cannot be fetched ({error}). Check the address.") from error


def _wait(state: tenacity.RetryCallState) -> float:
    error = state.outcome.exception() if state.outcome else None
    asked = error.wait if isinstance(error, _PassingError) else 0
    return max(asked, FIRST_WAIT * 2 ** (state.attempt_number - 1))


def _check_redirect(response: requests.Response, **options: object) -> None:
    if not response.is_redirect:
        return
    # requests would read a redirect's body, however long.
    response.close()
    if response.url.startswith("https:") and response.headers["Location"].lower()[:5] == "http:":
        raise ScrflowError(f"{response.url} leads to an address without encryption: not followed.")


def _require_success(url: str, response: requests.Response) -> None:
    status = response.status_code
    if status == 200:
        return
    problem = f"answered with HTTP status {status}"
    if status in MISSING_STATUSES:
        raise BadFileError(f"{url} {problem}: there is no such file. Check the address.")
    if status not in PASSING_STATUSES:
        raise ScrflowError(f"{url} {problem}, and did not hand over the file.")
    try:
        wait = Retry().parse_retry_after(response.headers.get("Retry-After", "0"))
    except InvalidHeader:
        wait = 0
    if wait > LONGEST_WAIT:
        raise ScrflowError(
            f"{url} {problem}, and asks for a wait of {wait / 60:.0f} minutes. Fetch again then."
        )
    raise _PassingError(problem, wait)


def _read(url: str, response: requests.Response, megabytes: float, label: str | None) -> bytes:
    most_bytes, deadline = megabytes * 2**20, time.monotonic() + LONGEST_TRANSFER
    too_large = BadFileError(f"{url} is larger than the limit of {megabytes:g} MB.")
    length = response.raw.length_remaining or 0
    if length > most_bytes:
        raise too_large
    content = io.BytesIO()
    hidden = not (label and sys.stderr.isatty())
    # read1 returns whatever has come, so a trickle meets the deadline too.
    chunks = iter(lambda: response.raw.read1(CHUNK_BYTES, decode_content=True), b"")
    try:
        with click.progressbar(chunks, length or None, label, hidden, file=sys.stderr) as bar:
            for chunk in chunks:
                content.write(chunk)
                bar.update(response.raw.tell() - bar.pos if length else 1)
                # Counted after unpacking, and whatever length was announced.
                if content.tell() > most_bytes:
                    raise too_large
                if time.monotonic() > deadline:
                    raise ScrflowError(
                        f"{url} took more than {LONGEST_TRANSFER / 60:g} minutes. Fetch again "
                        "on a faster connection."
                    )
    except HTTPError as error:
        raise _PassingError(f"was cut off after {content.tell():,} bytes") from error
    return content.getvalue()
