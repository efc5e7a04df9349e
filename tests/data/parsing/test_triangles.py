"""One triangle in every layout, and the files that must be refused."""

import datetime
import importlib.util
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from scrflow import read_panel
from scrflow.core.errors import ScrflowError
from scrflow.data.parsing.triangle_checks import for_chain_ladder
from scrflow.data.parsing.triangle_settings import TriangleFile
from scrflow.data.parsing.triangles import read_triangles
from support import write_xlsx

pytestmark = pytest.mark.usefixtures("here")
SAMPLES = Path(importlib.util.find_spec("chainladder").origin).parent / "utils" / "data"
ORIGINS = {
    "year": lambda year: year,
    "exponent": lambda year: f"{year:.3E}",
    "label": lambda year: f"AY {year}",
    "split year": lambda year: f"{year}/{(year + 1) % 100:02}",
    "first day": lambda year: datetime.date(year, 1, 1),
    "last day": lambda year: f"31.12.{year}",
    "month": lambda year: f"{year}-01",
}
AGES = {
    "from 0": lambda step: step,
    "from 1": lambda step: step + 1,
    "months": lambda step: 12 * step + 12,
    "worded": lambda step: f"{12 * step + 12} months",
    "spans": lambda step: f"{12 * step}-{12 * step + 12}",
}
VALUATIONS = {"year": lambda year: year, "date": lambda year: datetime.date(year, 12, 31)}
FIRST = 2011


def read(rows, name="fire.csv", notices=None, **keys):
    if name.endswith("xlsx"):
        write_xlsx(name, **(rows if isinstance(rows, dict) else {"Sheet1": rows}))
    else:
        text = rows if isinstance(rows, str) else "\n".join(",".join(map(str, r)) for r in rows)
        Path(name).write_text(text, encoding="utf-8")
    return read_triangles(TriangleFile(path=name, **keys), [] if notices is None else notices)


def random_triangle(generator):
    """With a true zero and a recovery, and perhaps fewer ages than origins."""
    size = int(generator.integers(5, 10))
    increments = generator.uniform(100, 900, (size, size)) * 0.6 ** np.arange(size)
    increments[generator.integers(size), 0], increments[1, 3] = 0, -1
    paid = increments.cumsum(axis=1).round(2)
    paid[np.add.outer(np.arange(size), np.arange(size)) >= size] = np.nan
    return paid[:, : generator.integers(4, size + 1)]


def wide(amounts, origin=int, age=AGES["from 1"], corner="origin", future=""):
    rows = [[corner, *map(age, range(amounts.shape[1]))]]
    for row, values in enumerate(amounts):
        rows.append([origin(FIRST + row), *(future if np.isnan(v) else v for v in values)])
    return rows


def layouts(paid, generator):
    """Each as its name, its rows and its settings."""
    known = [(FIRST + i, j, paid[i, j]) for i, j in np.argwhere(~np.isnan(paid)).tolist()]
    known = [known[index] for index in generator.permutation(len(known))]
    for name, origin in ORIGINS.items():
        for ages, age in AGES.items():
            yield f"wide, {name}, {ages}", wide(paid, origin, age), {}
            rows = [[origin(year), age(step), value] for year, step, value in known]
            yield f"long, {name}, {ages}", [["origin", "dev", "value"], *rows], {}
        for dates, valued in VALUATIONS.items():
            rows = [[valued(year + step), origin(year), value] for year, step, value in known]
            yield f"long, {name}, {dates}", [["development", "origin", "values"], *rows], {}
            cells = {(year, year + step): value for year, step, value in known}
            years = range(FIRST, FIRST + len(paid))
            rows = [[origin(y), *(cells.get((y, at), "") for at in years)] for y in years]
            yield f"calendar, {name}, {dates}", [["origin", *map(valued, years)], *rows], {}
    for corner in ("", "AY", "origin \\ dev", "Kaza Yılı"):
        yield f"corner {corner}", wide(paid, corner=corner), {}
    plain, increments = wide(paid), np.diff(paid, prepend=0).round(2)
    factors = ["link ratio", *[1.125] * (paid.shape[1] - 1)]
    ratios = wide(np.full_like(paid, 1.5), age=AGES["spans"])
    yield "zeros for the future", wide(paid, future=0), {}
    yield "newest first", [plain[0], *plain[:0:-1]], {}
    yield "factors", [*plain, ["Total", 1, 2], [], factors, ["", *factors[1:]]], {}
    yield "block of factors", [*plain, factors, [], ["Age-to-age factors"], *ratios], {}
    yield "two headers", [["Paid claims"], ["", "Development year"], *plain], {}
    yield "incremental", wide(increments, future=0), {"cumulative": False}
    yield "titled incremental", [["Incremental payments"], *wide(increments)], {}
    header = ["GRCODE", "AccidentYear", "DevelopmentYear", "DevelopmentLag", "CumPaidLoss_B"]
    yield "CAS", [header, *([7, y, y + j, j + 1, value] for y, j, value in known)], {}


@pytest.mark.parametrize(("seed", "file"), [(0, "fire.csv"), (1, "fire.csv"), (2, "fire.xlsx")])
def test_a_random_triangle_reads_back_from_every_layout(seed, file):
    generator = np.random.default_rng(seed)
    paid = random_triangle(generator)
    for name, rows, keys in layouts(paid, generator):
        (found,) = read(rows, file, **keys)
        assert (found.line, found.first_origin) == ("fire", FIRST), name
        assert_allclose(found.paid, paid, atol=1e-9, err_msg=name)


def test_paid_incurred_and_premium_of_lines_with_unequal_histories():
    generator = np.random.default_rng(3)
    books = {"Fire": random_triangle(generator), "Motor": random_triangle(generator)[:4]}
    sheets, stacked = {}, []
    long = [["line", "accident year", "lag", "paid", "incurred", "earned premium"]]
    for line, paid in books.items():
        rows = wide(paid)
        rows = [[*rows[0], "Earned premium"], *([*row, row[0]] for row in rows[1:])]
        sheets |= {f"{line} paid": rows, f"{line} incurred": wide(2 * paid)}
        stacked += [[f"{line}: paid claims"], *rows, [], [f"Incurred ({line})"], *wide(2 * paid)]
        for i, j in np.argwhere(~np.isnan(paid)).tolist():
            long.append([line, FIRST + i, j + 1, paid[i, j], 2 * paid[i, j], FIRST + i])
    for rows in (sheets, stacked, long):
        found = read(rows, "book.xlsx")
        assert [each.line for each in found] == list(books)
        for each, paid in zip(found, books.values(), strict=True):
            assert_allclose(each.paid, paid)
            assert_allclose(each.incurred, 2 * paid)
            assert each.premium.tolist() == list(each.origins)
    assert found[0].place(0, 1, "incurred").endswith("row 3, column E ('incurred')")


@pytest.mark.parametrize("name", ["raa", "genins", "mcl", "usauto"])
def test_samples_of_the_chainladder_package(name):
    rows = pd.read_csv(SAMPLES / f"{name}.csv").rename(columns={"values": "paid"})
    rows["age"] = rows.development - rows.origin
    (found,) = read_triangles(TriangleFile(path=str(SAMPLES / f"{name}.csv")), [])
    assert_array_equal(found.paid, rows.pivot_table("paid", "origin", "age"))


def test_the_cas_database_keeps_later_outcomes_for_those_who_want_them():
    rows = pd.read_csv(SAMPLES / "clrd2025.csv").query("GRCODE == 1767 and LOB == 'ppauto'")
    notices = []
    (found,) = read(rows.to_csv(index=False))
    square = rows.pivot_table("IncurredLosses", "AccidentYear", "DevelopmentLag")
    assert_array_equal(found.incurred, square)
    assert_array_equal(found.premium, rows.groupby("AccidentYear").EarnedPremNet.first())
    known = for_chain_ladder(found, "triangles", notices)
    assert (found.valuation_year, known.valuation_year) == (2016, 2007)
    assert [notice.kind for notice in notices] == ["later_development"]
    (earlier,) = read(rows.to_csv(index=False), valuation_year=2005)
    assert earlier.paid.shape == (8, 8)
    assert np.isfinite(earlier.incurred).sum() == 36


def test_a_files_name_alone_does_not_rule_out_its_triangle():
    notices = []
    (found,) = read("origin,1,2,3" + BODY, "fire_reserves.csv", notices)
    assert (found.line, notices[0].kind) == ("fire", "taken_as_paid")


def test_where_picks_one_company():
    rows = "company,origin,dev,paid\nA,2021,1,5\nB,2021,1,oops\n"
    assert [each.entity for each in read(rows, where={"company": "A"})] == ["A"]
    with pytest.raises(ScrflowError, match="no row whose 'company' is 'C'"):
        read(rows, where={"company": "C"})


def test_a_financial_year_that_ends_in_june():
    rows = "origin,valuation date,paid\n2020-07-01,2021-06-30,1\n2020-07-01,2022-06-30,2\n"
    assert_array_equal(read(rows + "2021-07-01,2022-06-30,3")[0].paid, [[1, 2], [3, np.nan]])


BODY = "\n2021,10,20,30\n2022,40,50\n2023,60"
QUARTERS = [["origin", *range(1, 13)], *([2021 + n, *range(1, 13 - 4 * n)] for n in range(3))]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("origin,6,18,30" + BODY, "ages 6, 18, 30 are mid-year"),
        ("origin,0.5,1.5,2.5" + BODY, "mid-year"),
        ("origin,#DIV/0!,2,3" + BODY, "holds the error"),
        ("origin,3,6,9" + BODY, "are quarterly"),
        ("origin,6,12,18" + BODY, "are half-yearly"),
        ("origin,1m,2m,3m" + BODY, "are monthly"),
        (QUARTERS, "are quarterly, since each origin year has 4 more"),
        ("origin,dev,paid\n2021,2021-06-30,1\n2021,2022-06-30,2", "valuation within the year"),
        ("origin,1,2\n2021Q1,1,2\n2021Q2,3", "'2021Q1' is part of a year"),
        ("origin,1,2\n2021H1,1,2\n2021H2,3", "'2021H1' is part of a year"),
        ("origin,1,2\n2021-01-01,1,2\n2021-04-01,3", "part of a year"),
        ("origin,1,2,3\n2021,90,40,5\n2022,80,30\n2023,70", "`data.triangles.cumulative`"),
        ("origin,1,2,3" + BODY.replace("2023", "2O23"), "row 4.*'2O23' is no year"),
        ("origin,1,2,3" + BODY + "\n2023,61", "row 5.* same origin and age as .*row 4"),
        ("origin,step,paid\n2021,1,5", r"`data.triangles.columns: \{development: 'step'\}`"),
        ("when,dev,paid\n2021,1,5", "columns"),
        ("Incurred claims\norigin,1,2,3" + BODY, "has no payments"),
        (
            "origin,1,2,3" + BODY + ",70",
            r"row 4, column C.*`data.triangles.valuation_year` to 2023",
        ),
        ("origin,1,2,3" + BODY.replace("20,30", "0,30"), "row 2, column C.* is 0"),
        ("origin,1,2,3" + BODY.replace("10", "0"), "too few origins"),
    ],
)
def test_refusals_name_the_cause_and_never_advise_deleting(rows, message):
    with pytest.raises(ScrflowError, match=message) as refusal:
        for_chain_ladder(read(rows)[0], "data.triangles", [])
    assert not {"remove", "delete"} & set(str(refusal.value).lower().split())


def test_a_triangles_rows_in_a_panel_are_not_to_be_added_up():
    rows = [f"{year},{lag},1000,{600 + lag}" for year in range(2015, 2025) for lag in (2, 1)]
    header = "accident year,development lag,earned premium,incurred losses"
    Path("a.csv").write_text("\n".join([header, *rows]))
    with pytest.raises(ScrflowError, match=r"`data.where: \{development lag: 1\}`"):
        read_panel("a.csv")
    assert set(read_panel("a.csv", where={"development lag": 1}).incurred_losses) == {601}


def test_ages_counted_from_the_origin_and_untitled_link_ratios():
    (plain,) = read("origin,1,2,3" + BODY)
    ratios = "\n\norigin,12-24,24-36\n2021,1.5,1.1\n2022,1.4"
    for text in ("origin,N,N+1,N + 2" + BODY, "origin,12,24,36" + BODY + ratios):
        assert_array_equal(read(text)[0].paid, plain.paid)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("origin,Q1,Q2,Q3" + BODY, "are quarterly"),
        ("age,2021,2022,2023\n1,5,6,7\n2,8,9\n3,10", "Transpose the triangle"),
    ],
)
def test_quarters_and_a_transposed_triangle_are_named(text, message):
    with pytest.raises(ScrflowError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("text", "warnings"),
    [
        ("Paid at 30 June 2023\norigin,1,2,3" + BODY, ["triangle_dated_within_year"]),
        ("Paid at 31 December 2023\norigin,1,2,3" + BODY, []),
        ("Paid, printed 15 February 2024\norigin,1,2,3" + BODY, []),
        (
            "origin,1,2,3,4,5\n2019,5,10,13,12,11\n2020,5,10,13,12\n2021,5,10,13\n2022,5,10\n2023,5",
            ["triangle_falls"],
        ),
    ],
)
def test_doubts_that_the_ages_do_not_show(text, warnings):
    notices = []
    Path("fire.csv").write_text(text)
    read_triangles(TriangleFile(path="fire.csv"), notices)
    assert [notice.kind for notice in notices if notice.severity == "warning"] == warnings
