"""A local stand-in for the publishers' sites, with SYNTHETIC files."""

import json
import os
import threading
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, unquote, urlsplit

GATE, LIST = "/Statistic/GetStatisticReportStatus", "/Statistic/GetAllStatistics"


@dataclass
class Reply:
    """`length` is what it announces: True for the truth, None for nothing."""

    body: bytes = b""
    status: int = 200
    headers: dict = field(default_factory=dict)
    length: int | bool | None = True
    stalls: bool = False


def as_json(content):
    return Reply(json.dumps(content).encode())


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        if not self.path.startswith("/"):
            return self.do_CONNECT()
        reply = self.server.reply_to(self.path)
        if "ETag" in reply.headers and reply.headers["ETag"] == self.headers["If-None-Match"]:
            reply = Reply(status=304)
        self.server.statuses.append(reply.status)
        self.send_response(reply.status)
        for header, value in reply.headers.items():
            self.send_header(header, value)
        if reply.length is not None:
            length = len(reply.body) if reply.length is True else reply.length
            self.send_header("Content-Length", length)
        self.end_headers()
        with suppress(ConnectionError):
            self.wfile.write(reply.body)
        if reply.stalls:
            self.server.closing.wait()

    def do_CONNECT(self):
        """It was asked as a proxy, for another host. Nothing is passed on."""
        self.server.strays.append(self.path)
        self.send_error(403)

    def log_message(self, *arguments):
        pass


class StandIn(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.replies = {GATE: [as_json({"IsActiveStatisticReport": False})]}
        self.listed, self.requested, self.statuses, self.strays = [], [], [], []
        self.closing = threading.Event()

    def serve(self, path, *replies):
        """One after the other, and the last for ever."""
        self.replies[path] = [Reply(r) if isinstance(r, bytes) else r for r in replies]
        return self.url + path

    def publish(self, quarter, *replies, name=None, path=None, created="2024-01-01T10:00:00"):
        """Put a file at the head of TSB's list."""
        name = name or f" 4 Şirketler Gelir Tablosu Özet {quarter.year} {quarter.part}(3).xlsx"
        path = path or f"/content/{len(self.listed)}/{name}"
        self.serve(path, *replies)
        period = {"PeriodYear": quarter.year, "StatisticPeriodId": quarter.part}
        self.listed.insert(0, {"FileName": name, "FilePath": path, "CreatedDate": created} | period)

    def reply_to(self, address):
        parts = urlsplit(address)
        path = unquote(parts.path)
        self.requested.append(path)
        if path == LIST and LIST not in self.replies:
            last = 10 * int(parse_qs(parts.query)["pageId"][0])
            return as_json(
                {"TotalCount": len(self.listed), "Result": self.listed[last - 10 : last]}
            )
        replies = self.replies.get(path, [Reply(status=404)])
        return replies.pop(0) if len(replies) > 1 else replies[0]

    def files_requested(self):
        return [path for path in self.requested if path not in (GATE, LIST)]


@contextmanager
def serving(monkeypatch):
    """The stand-in is also the proxy for every other host, in this process and those it starts.

    So a request for a publisher's real address ends here, and fails the test.
    """
    with StandIn() as server:
        for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
            monkeypatch.delenv(name)
        for name in ("http_proxy", "https_proxy", "all_proxy"):
            monkeypatch.setenv(name, server.url)
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setattr("scrflow.data.downloads.client.PAUSE", 0)
        monkeypatch.setattr("scrflow.data.downloads.client.FIRST_WAIT", 0)
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield server
        finally:
            server.closing.set()
            server.shutdown()
    assert not server.strays, "a test asked for an address that is not the stand-in's"


def eiopa_csv(premium=100):
    rows = ["Reporting country,Reference period,Item,Business type,Item code,Value"]
    for year in range(2017, 2026):
        for quarter in (1, 2, 3, 4):
            start = f"SPAIN,{year} Q{quarter},Net,Non-Life"
            losses = 60 * quarter + (7 * year + 3 * quarter**2) % 11
            rows += [f"{start},R0300,{premium * quarter}", f"{start},R0400,{losses}"]
    return "\r\n".join([*rows, ""]).encode()


def ine_csv(last_year=2026):
    """In the layout of table 76125: 100 in 2025, and 2 more each year."""
    rows = ["\ufeffGrupos ECOICOP ver.2;Tipo de dato;Periodo;Total"]
    for year in range(last_year, 2016, -1):
        for month in range(12, 0, -1):
            rows.append(f"Índice general;Índice;{year}M{month:02};{100 + 2 * (year - 2025)},000")
            rows.append(f"Índice general;Variación anual;{year}M{month:02};2,1")
            rows.append(f"01 Alimentos y bebidas no alcohólicas;Índice;{year}M{month:02};77,000")
    return "\n".join([*rows, ""]).encode()
