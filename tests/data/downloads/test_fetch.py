"""`scrflow fetch`, against the stand-in only."""

import datetime
import gzip
import hashlib
import io
import json
import random
import shutil
import tempfile
import zipfile
from pathlib import Path

import pytest
import yaml
from click.testing import CliRunner
from pytest import approx

from scrflow.cli.main import main
from scrflow.core.errors import ScrflowError
from scrflow.core.periods import Period
from scrflow.core.resources import read_resource
from scrflow.data.downloads import client
from scrflow.data.downloads.folder import Folder
from scrflow.data.downloads.register import register
from scrflow.data.sources.registry import SOURCES
from scrflow.data.synthetic.tsb_workbook import CompanyRow, write_tsb_workbook
from scrflow.studies.common.reading import read_panel
from scrflow.studies.in_process import check_study
from scrflow.studies.project import load_project, load_study
from stand_in import GATE, LIST, Reply, as_json, eiopa_csv, ine_csv
from support import CHECKOUT, panel_of, said, write_study, write_xlsx

pytestmark = pytest.mark.usefixtures("here", "publisher")
QUARTERS = Period(2020, 1, 4).through(Period(2021, 2, 4))
PAGE = b"\xef\xbb\xbf\n<!DOCTYPE html>\n<html><body>Reporting country, Item code</body></html>\n"
CSV, FILE = eiopa_csv(), Path("data/SQ_Premiums_Claims_Expenses.csv")


def fetch(*names, ok=True):
    done = CliRunner().invoke(main, ["fetch", *names], catch_exceptions=False)
    assert done.exit_code == (0 if ok else 1), done.output
    return done.output


def stored():
    files = (file for file in Path().rglob("*") if not {"config", ".fetch"} & set(file.parts))
    return {file.as_posix(): file.read_bytes() for file in files if file.is_file()}


def workbook(quarter, premium=100):
    shares = {"600": 1, "601": 0, "610": -0.5, "611": 0, "614": -0.2}
    accounts = {code: share * premium * quarter.part for code, share in shares.items()}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "workbook.xlsx")
        write_tsb_workbook(path, quarter, {"KAZA": [CompanyRow("ALL", "9000", "T (HD)", accounts)]})
        return path.read_bytes()


def name_of(quarter):
    return f"data/4 Sirketler Gelir Tablosu Ozet {quarter.year} {quarter.part}.xlsx"


def premiums():
    return read_panel(load_study("study")).table.earned_premium.tolist()


def tsb_study(publisher, **data):
    write_study(".", data={"source": "tsb", "path": "data", "url": publisher.url} | data)


def eiopa_study(publisher, *replies, path="data"):
    write_study(".", data={"source": "eiopa", "path": path, "url": publisher.serve("/f", *replies)})


@pytest.fixture
def tsb(publisher):
    for quarter in QUARTERS:
        publisher.publish(quarter, workbook(quarter))
        for other in ("1 Şirketler Bilanço", "3 Şirketler Gelir Tablosu Detay", "9 Özet"):
            publisher.publish(quarter, b"another file", name=f"{other}.xlsx")
    tsb_study(publisher)
    return publisher


def test_another_host_is_never_reached(publisher):
    """The stand-in itself, under another name, stands for that host."""
    url = publisher.serve("/f", CSV).replace("127.0.0.1", "localhost")
    for address in (url, url.replace("http:", "https:")):
        write_study(".", data={"source": "eiopa", "path": "data", "url": address})
        fetch(ok=False)
    assert len(set(publisher.strays)) == 2 and not publisher.requested
    publisher.strays.clear()


def test_the_register_has_every_sources_entry():
    assert {source.download for source in SOURCES.values()} - set(register()) == {None}
    assert all(entry.url.startswith("https://") for entry in register().values() if entry.url)


@pytest.mark.parametrize("ending", ["", "/", f"{LIST}?CategoryUrl=finansal-tablolar"])
def test_tsb_from_all_pages_with_a_record_that_gives_no_notice(tsb, ending):
    tsb_study(tsb, url=tsb.url + ending)
    fetch()
    assert tsb.requested.count(LIST) == 3 and len(tsb.files_requested()) == len(QUARTERS)
    assert set(stored()) == set(map(name_of, QUARTERS))
    for line in json.loads(Path("data/.fetch/record.json").read_text())["content"]:
        assert line["sha256"] == hashlib.sha256(stored()[f"data/{line['file']}"]).hexdigest()
        assert line["url"].startswith(f"{tsb.url}/content/") and "%C5%9Eirketler" in line["url"]
        assert datetime.datetime.fromisoformat(line["date"]).tzinfo == datetime.UTC
    assert premiums() == approx([100] * 6)
    assert said(panel_of("data", "tsb")) == said(panel_of("data/**/*", "tsb")) == ""


@pytest.mark.parametrize(
    "created", ["2025-03-01T09:00:00.5", "/Date(1740819600000)/", "01.03.2025"]
)
def test_only_what_is_new_or_reissued(tsb, created):
    fetch()
    tsb.requested.clear()
    assert "Up to date: 6 of 6" in fetch() and not tsb.files_requested()
    tsb.publish(
        QUARTERS[3], workbook(QUARTERS[3], 110), name="4 Gelir_Tablosu_Ozet r3", created=created
    )
    tsb.listed.append(tsb.listed.pop(0))  # its date says that it is the latest, not its place
    tsb.publish(QUARTERS[-1] + 1, workbook(QUARTERS[-1] + 1))
    assert "Replaced" in fetch() and len(tsb.files_requested()) == 2
    assert premiums() == approx([100, 100, 100, 140, 100, 100, 100])


def test_only_the_studys_quarters_and_the_one_before(tsb):
    tsb_study(tsb, start="2020Q3", end="2021-05")
    assert "Warning" not in fetch()
    assert set(stored()) == set(map(name_of, QUARTERS[1:5])) and len(premiums()) == 3
    tsb_study(tsb, start=2019, end=2020)
    assert "no income statement for 2019Q1, 2019Q2, 2019Q3, 2019Q4." in fetch()
    tsb_study(tsb, end=2019)
    assert "only for 2020Q1 to 2021Q2" in fetch(ok=False)


@pytest.mark.parametrize(
    ("reply", "words"),
    [
        (as_json({"IsActiveStatisticReport": True}), "e-mail code and a captcha"),
        (as_json({"Result": {"IsActiveStatisticReport": True}}), "e-mail code and a captcha"),
        (as_json({}), "does not say whether"),
        (PAGE, "web page"),
        (Reply(status=404), "404"),
    ],
)
def test_the_gate_stops_everything(tsb, reply, words):
    tsb.serve(GATE, reply)
    output = fetch(ok=False)
    assert words in output and "by hand" in output
    assert tsb.requested == [GATE] and not Path("data").exists()


@pytest.mark.parametrize(
    ("pages", "words"),
    [
        (lambda files: [files[:10], []], "breaks off after 10 of its 24"),
        (lambda files: [files[:10]], "breaks off after 10 of its 24"),
        (lambda files: [["what"]], "not TSB's list"),
    ],
)
def test_a_list_that_is_not_whole(tsb, pages, words):
    tsb.serve(LIST, *(as_json({"TotalCount": 24, "Result": page}) for page in pages(tsb.listed)))
    assert words in fetch(ok=False) and not tsb.files_requested()


@pytest.mark.parametrize("start", ["../../", "/", "..\\..\\", "C:\\", "config/studies/", "."])
def test_served_names_are_not_paths(publisher, start):
    name = f"{start}4 Gelir Tablosu Özet.xlsx"
    reply = Reply(
        workbook(QUARTERS[0]), headers={"Content-Disposition": f"attachment; filename={start}x"}
    )
    publisher.publish(QUARTERS[0], reply, name=name, path="/content/a#b?.exe")
    tsb_study(publisher)
    fetch()
    assert list(stored()) == [name_of(QUARTERS[0])]


def test_a_bad_quarter_spares_the_others_but_a_web_page_stops_them(tsb):
    tsb.publish(QUARTERS[0], Reply(status=404))
    tsb.publish(QUARTERS[1], workbook(QUARTERS[1])[:-100])
    output = fetch(ok=False)
    assert "2 of 6 quarters" in output and "damaged" in output and len(stored()) == 4
    shutil.rmtree("data")
    tsb.publish(QUARTERS[0], workbook(QUARTERS[0]))
    tsb.publish(QUARTERS[1], workbook(QUARTERS[1]))
    tsb.publish(QUARTERS[3], PAGE)
    assert "web page in place of a file" in fetch(ok=False) and len(stored()) == 4
    with pytest.raises(ScrflowError, match="gap: 2020Q4"):
        premiums()


def test_users_workbooks_are_kept(tsb):
    fetch()
    Path(name_of(QUARTERS[0])).write_bytes(workbook(QUARTERS[0], 90))
    Path(name_of(QUARTERS[1])).rename("data/mine.xlsx")
    Path(name_of(QUARTERS[2])).write_text("my notes")
    before = stored()
    for quarter in QUARTERS[:3]:
        tsb.publish(quarter, workbook(quarter, 120))
    output = fetch(ok=False)
    assert output.count("Kept your own") == 2 and "is in the way" in output and stored() == before


@pytest.mark.parametrize("path", ["data", FILE.as_posix(), "data/*.csv"])
def test_one_file_is_asked_for_again_only_if_changed(publisher, path):
    eiopa_study(publisher, Reply(CSV, headers={"ETag": '"1"'}), path=path)
    assert "New" in fetch() and "Up to date" in fetch() and publisher.statuses == [200, 304]
    eiopa_study(publisher, eiopa_csv(120), path=path)
    assert "Replaced" in fetch() and "Up to date" in fetch()
    assert stored() == {FILE.as_posix(): eiopa_csv(120)}
    FILE.write_bytes(eiopa_csv(7))
    assert "Kept your own" in fetch() and FILE.read_bytes() == eiopa_csv(7)


def test_a_users_copy_is_not_doubled_and_other_files_do_not_count(publisher):
    eiopa_study(publisher, CSV)
    Path("data").mkdir()
    Path("data/notes.txt").write_text("where these\ncame from\n")
    Path("data/mine.csv").write_bytes(CSV)
    assert "Kept your own data/mine.csv." in fetch() and not publisher.requested
    Path("data/mine.csv").unlink()
    fetch()
    assert set(stored()) == {"data/notes.txt", FILE.as_posix()}


PASSING = [
    Reply(status=503),
    Reply(status=429, headers={"Retry-After": "soon"}),
    Reply(CSV[: CSV.index(b"\n", 500) + 1], length=len(CSV)),
    Reply(b"ffff\r\n" + CSV, headers={"Transfer-Encoding": "chunked"}, length=None),
]


@pytest.mark.parametrize("seed", range(12))
def test_after_any_faults_the_file_is_the_old_or_the_new_one(publisher, seed):
    eiopa_study(publisher, eiopa_csv(90))
    fetch()
    faults = random.Random(seed).choices(PASSING, k=seed % 6)
    eiopa_study(publisher, *faults, CSV)
    succeeds = len(faults) < 4
    fetch(ok=succeeds)
    assert stored() == {FILE.as_posix(): CSV if succeeds else eiopa_csv(90)}
    assert len(publisher.requested) == 1 + min(len(faults) + 1, 4)


def test_retries_wait_ever_longer_or_as_asked(publisher, monkeypatch):
    waits = []
    monkeypatch.setattr(client, "FIRST_WAIT", 1)
    monkeypatch.setattr("time.sleep", waits.append)
    eiopa_study(publisher, PASSING[0], Reply(status=429, headers={"Retry-After": "9"}), PASSING[0])
    assert "503, at the last of 4 attempts" in fetch(ok=False)
    assert list(filter(None, waits)) == [1, 9, 4]


def test_a_server_that_stalls(publisher, monkeypatch):
    monkeypatch.setattr(client, "TIMEOUT", 0.05)
    eiopa_study(publisher, Reply(CSV[:99], length=len(CSV), stalls=True))
    assert "last of 4 attempts" in fetch(ok=False) and not stored()


@pytest.mark.parametrize(
    ("reply", "words"),
    [
        (PAGE, "web page"),
        (b"", "sent no table"),
        (b"a,b\n1,2\n", "sent no table"),
        (b'{"error":\n"Reporting country, item code"}', "sent no table"),
        (Reply(CSV[:-4], length=None), "may be cut off"),
        (Reply(CSV, status=206), "206"),
        (Reply(status=403), "403"),
        (Reply(status=404), "no such file"),
        (Reply(status=429, headers={"Retry-After": "3600"}), "60 minutes"),
        (Reply(CSV, length=2**40), "limit of 1 MB"),
        (Reply(CSV * 500, length=None), "limit of 1 MB"),
        (Reply(gzip.compress(CSV * 500), headers={"Content-Encoding": "gzip"}), "limit of 1 MB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_refused_at_once(publisher, monkeypatch, reply, words):
    monkeypatch.setitem(read_resource("downloads.yaml")["eiopa_statistics"], "megabytes", 1)
    eiopa_study(publisher, reply)
    assert words in fetch(ok=False) and not stored() and len(publisher.requested) == 1


def test_redirects_and_compression(publisher):
    publisher.serve("/moved", Reply(gzip.compress(CSV), headers={"Content-Encoding": "gzip"}))
    eiopa_study(publisher, Reply(PAGE, status=302, headers={"Location": "/moved"}))
    fetch()
    assert FILE.read_bytes() == CSV
    eiopa_study(publisher, Reply(status=302, headers={"Location": "/f"}))
    assert "redirects" in fetch(ok=False)


def test_a_second_fetch_a_damaged_record_and_unusable_paths(publisher):
    eiopa_study(publisher, CSV)
    with Folder(*load_study("study").downloads()).locked():
        assert "Another fetch" in fetch(ok=False)
    Path("data/.fetch/record.json").write_text("[")
    assert "is damaged" in fetch(ok=False)
    for path, words in (
        ("a/*.xlsx", "would not match"),
        ("b/*/*.csv", "several folders"),
        ("config/studies/study.yaml/f.csv", "cannot be written"),
    ):
        eiopa_study(publisher, CSV, path=path)
        assert words in fetch(ok=False) and not stored()


def test_one_study_does_not_stop_the_others(publisher):
    write_study(".", "a", data={"source": "table", "path": "a.csv", "url": "ftp://127.0.0.1/a"})
    write_study(".", "b", data={"source": "table", "path": "b.csv", "url": publisher.url})
    write_study(".", "c", data={"source": "schedule_p"})
    eiopa_study(publisher, CSV)
    output = fetch(ok=False)
    assert "starts with https://" in output and "404" in output and FILE.exists()
    assert "Nothing to download for c." in fetch("c")


def test_spain_waits_for_both_files_and_is_then_in_constant_prices(publisher):
    study = yaml.safe_load((CHECKOUT / "config/studies/spain-market.yaml").read_text())
    study["data"]["url"] = publisher.serve("/eiopa", CSV)
    study["data"]["deflate"]["url"] = publisher.serve("/ine", Reply(status=404), ine_csv())
    write_study(".", **study)
    assert "scrflow fetch spain-market" in load_project().skipped["study"]
    fetch(ok=False)
    assert load_project().skipped["study"].endswith("in data/spain-market/76125.csv.")
    fetch()
    assert premiums() == approx([100 * 100 / level for level in range(84, 101, 2) for _ in "1234"])


def test_ines_closed_table_points_to_the_live_one():
    Path("eiopa.csv").write_bytes(CSV)
    Path("ine.csv").write_bytes(ine_csv(last_year=2025))
    with pytest.raises(ScrflowError, match="table 76125"):
        panel_of("eiopa.csv", "eiopa", deflate={"path": "ine.csv", "base": 2026})


def test_spains_prices_do_not_stand_in_for_a_missing_index():
    write_study(".", data={"source": "table", "path": "a.csv", "deflate": {"path": "tufe.csv"}})
    assert load_study("study").downloads() == []


def archive(text):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as zipped:
        zipped.writestr(zipfile.ZipInfo("Term_Structures.xlsx"), text)
    return content.getvalue()


@pytest.fixture
def curve_study(publisher):
    def page(**links):
        for path in links:
            publisher.serve(f"/{path}", archive(path))
        anchors = (f'<a href="/{path}?a=1&amp;filename={name}">' for path, name in links.items())
        return "".join(anchors).encode()

    first = page(
        dated="../EIOPA_RFR_20241231.zip",
        shifted="EIOPA_FSR_RFR_20241231.zip",
        trial="December%202019.zip",
        month="December+2022.zip",
        one="EIOPA_RFR_20230131.zip",
        other="eiopa_rfr_20230131.zip",
    )
    elsewhere = publisher.url.replace("127.0.0.1", "localhost")
    first += f'<a href="{elsewhere}/EIOPA_RFR_20250131.zip"><a href="previous-releases">'.encode()
    url = publisher.serve("/rates", first)
    publisher.serve("/previous-releases", page(old="December%202019%E2%80%8B.zip"))

    def write(day, path="curve.zip", name="study", url=url):
        data = {"path": "volumes.csv", "yield_curve": path, "url": url}
        write_study(".", name, model="standard_formula", valuation_date=day, data=data)

    return write


def test_the_curve_follows_the_valuation_date(curve_study):
    for day, text in (("2024-12-31", "dated"), ("2019-12-31", "old"), ("2022-12-31", "month")):
        curve_study(day)
        curve_study(day, "curves", "folder")
        fetch()
        in_folder = f"curves/EIOPA_RFR_{day.replace('-', '')}.zip"
        assert stored() == {"curve.zip": archive(text), in_folder: archive(text)}
    curve_study("2024-12-31", name="twin")
    assert "downloads something else" in fetch(ok=False)
    assert stored()["curve.zip"] == archive("month")


@pytest.mark.parametrize(
    ("day", "path", "words"),
    [
        ("2022-12-30", "curve.zip", "no archive for 2022-12-30"),
        ("2025-01-31", "curve.zip", "no archive for 2025-01-31"),
        ("2023-01-31", "curve.zip", "Several archives"),
        ("2024-12-31", "curve.csv", "end `data.yield_curve` with .zip"),
        (None, "curve.zip", "`valuation_date`"),
    ],
)
def test_no_other_curve_is_taken(curve_study, day, path, words):
    curve_study(day, path)
    assert words in fetch(ok=False) and not stored()


def test_an_archive_can_be_named(curve_study, publisher):
    curve_study("2023-01-31", url=f"{publisher.url}/one?filename=EIOPA_RFR_20230131.zip")
    fetch()
    assert stored() == {"curve.zip": archive("one")}


@pytest.mark.parametrize("path", ["curve.zip", "curves"])
def test_a_fetched_archive_gives_the_studys_curve(publisher, path):
    code = "EUR_31_12_2024_SWP_LLP_20_EXT_40_UFR_3.3"
    rows = [["", "Menu", "Euro"], ["", "", code], ["", "LLP", 20], ["", 1, 0.02], ["", 2, 0.03]]
    with zipfile.ZipFile("served.zip", "w") as served:
        served.write(write_xlsx("EIOPA_RFR_20241231_Term_Structures.xlsx", RFR_spot_no_VA=rows))
    url = publisher.serve("/EIOPA_RFR_20241231.zip", Path("served.zip").read_bytes())
    Path("volumes.csv").write_text("segment,premium_volume,reserve_volume\nfire,1000,500")
    data = {"path": "volumes.csv", "yield_curve": path, "url": url}

    def checked(day):
        write_study(".", model="standard_formula", unit="EUR", valuation_date=day, data=data)
        fetch()
        return {notice.kind: notice.text for notice in check_study(load_study("study"))[1]}

    notices = checked("2024-12-31")
    assert "from 2.000% at maturity 1 to 3.000% at 2" in notices["curve_read"]
    assert "curve_of_another_date" not in notices
    assert "are of 2024-12-31" in checked("2025-03-31")["curve_of_another_date"]
