"""One panel gives the same figures in every layout, and what is no part of it stays out."""

import csv
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from scrflow.core.errors import ScrflowError
from support import panel_of, said, write_xlsx

pytestmark = pytest.mark.usefixtures("here")
P, L = "earned_premium", "incurred_losses"
WORDS = [
    {P: "Earned premium", L: "Incurred losses", "line": "Line", "item": "Item", "period": "Period"},
    {P: "Kazanılmış Prim", L: "Hasar", "line": "Branş", "item": "Kalem", "period": "Dönem"},
    {P: "Primas imputadas", L: "Siniestralidad", "line": "Ramo", "item": "Concepto"},
]
WORDS[2]["period"] = "Periodo"
LINES = ["Fire", "Legal expenses", "Pets", "Kasko", "Loss of profits", "Autos RC", "Yacht club"]
STAMPS = {
    1: [lambda y, p: y, lambda y, p: f"FY{y}", lambda y, p: f"31.12.{y}"],
    2: [lambda y, p: f"{y}H{p}", lambda y, p: f"{p}S {y}", lambda y, p: f"{y}-{6 * p:02}-30"],
    4: [lambda y, p: f"Q{p} {y}", lambda y, p: f"{y}/{p}", lambda y, p: f"{y}-{3 * p:02}-30"],
    12: [lambda y, p: f"{y}M{p:02}", lambda y, p: 100 * y + p],
}
NAMED = {1: "{}", 2: "{}H{}", 4: "{}Q{}", 12: "{}-{:02}"}


class Book:
    """A random panel, with each way of writing it as `{sheet: rows}`."""

    def __init__(self, seed):
        rng = np.random.default_rng(seed)
        per_year = list(STAMPS)[seed % 4]
        self.words = WORDS[seed % 3]
        self.lines = [str(line) for line in rng.choice(LINES, rng.integers(2, 5), replace=False)]
        times = [(y, p + 1) for y in range(2018, 2021) for p in range(per_year)]
        times = times[:: rng.choice([1, -1])]
        stamp = STAMPS[per_year][rng.integers(len(STAMPS[per_year]))]
        self.periods = [stamp(*time) for time in times]
        # Amounts that look like years, day numbers or months must stay amounts.
        size = [2000, 43000, 201900, 1e9][rng.integers(4)]
        self.figures = {}
        for line in self.lines:
            premiums = size + rng.integers(0, 12, len(times))
            self.figures[line, P] = premiums.astype(float).tolist()
            self.figures[line, L] = (premiums * rng.uniform(0.5, 1, len(times))).round(2).tolist()
        rows = [
            ("Portfolio", line, NAMED[per_year].format(*time), premium, losses)
            for line in self.lines
            for time, premium, losses in zip(times, *self.pair(line), strict=True)
        ]
        self.expected = pd.DataFrame(sorted(rows), columns=["entity", "line", "period", P, L])

    def pair(self, line):
        return self.figures[line, P], self.figures[line, L]

    def by_figure(self, line, *before):
        return [[*before, self.words[m], *self.figures[line, m]] for m in (P, L)]

    def by_line(self, measure):
        return [[line, *self.figures[line, measure]] for line in self.lines]

    def header(self, *names):
        return [*(self.words.get(name, name) for name in names), *self.periods]

    def down(self, line):
        return turned([self.header("period"), *self.by_figure(line)])

    def wide(self, measure):
        return turned([self.header("period"), *self.by_line(measure)])


def turned(rows):
    return [list(row) for row in zip(*rows, strict=True)]


def flat(blocks):
    return [row for block in blocks for row in block]


def long(b):
    rows = [[line, *row] for line in b.lines for row in b.down(line)[1:]]
    return [[b.words["line"], *b.down(b.lines[0])[0]], *rows]


def row_per_line_and_figure(b):
    return [b.header("line", "item"), *flat(b.by_figure(line, line) for line in b.lines)]


def labels_written_once(b):
    rows = row_per_line_and_figure(b)
    return [["", "", *b.periods]] + [
        ["" if n % 2 else r[0], *r[1:]] for n, r in enumerate(rows[1:])
    ]


def figures_over_periods(b):
    gap = [""] * (len(b.periods) - 1)
    rows = [[line, *flat(b.pair(line))] for line in b.lines]
    return [["", b.words[P], *gap, b.words[L], *gap], b.header("line") + b.periods, *rows]


def periods_over_figures(b):
    rows = [[line, *flat(zip(*b.pair(line), strict=True))] for line in b.lines]
    names = [b.words["line"], *[b.words[P], b.words[L]] * len(b.periods)]
    return [["", *flat([period, ""] for period in b.periods)], names, *rows]


OTHER_TABLE = [[], ["Staff"], ["Office", "Clerks", "Managers", "Agents"], ["Leeds", 12, 3, 40]]
REMARKS = [[], ["Source", "our accounts"], ["Unaudited figures."]]
COVER = {"Cover": [["Report to the board"], ["Period", 2020], ["Author", "Finance"]]}
ONE_SHEET = {
    "long": long,
    "long over another table": lambda b: long(b) + OTHER_TABLE,
    "long over remarks": lambda b: long(b) + REMARKS,
    "blocks by line, down": lambda b: flat([[line], *b.down(line), []] for line in b.lines),
    "blocks by figure, down": lambda b: flat([[b.words[m]], *b.wide(m), []] for m in (P, L)),
    "row per line and figure": row_per_line_and_figure,
    "across, with title and remarks": lambda b: [["Acme"], *row_per_line_and_figure(b), *REMARKS],
    "across, over another table": lambda b: row_per_line_and_figure(b) + OTHER_TABLE,
    "labels on the right": lambda b: [row[::-1] for row in row_per_line_and_figure(b)],
    "labels written once": labels_written_once,
    "line and figure in one label": lambda b: [
        b.header(""),
        *([f"{line} - {b.words[m]}", *v] for (line, m), v in b.figures.items()),
    ],
    "blocks by line": lambda b: (
        [
            ["Acme accounts"],
            *flat([[line], b.header("item"), *b.by_figure(line), []] for line in b.lines),
        ]
    ),
    "blocks by figure": lambda b: flat(
        [[f"Table: {b.words[m]} (EUR 000)"], b.header("line"), *b.by_line(m), []] for m in (P, L)
    ),
    "lines in the corner": lambda b: flat([b.header(n), *b.by_figure(n)] for n in b.lines),
    "figures in the corner": lambda b: flat([b.header(m), *b.by_line(m), []] for m in (L, P)),
    "headings by line": lambda b: [b.header(""), *flat([[n], *b.by_figure(n)] for n in b.lines)],
    "headings by figure": lambda b: (
        [b.header(""), *flat([[b.words[m]], *b.by_line(m)] for m in (P, L))]
    ),
    "figures over periods": figures_over_periods,
    "periods over figures": periods_over_figures,
}
WORKBOOKS = {
    "sheet per figure": lambda b: {b.words[m]: [b.header("line"), *b.by_line(m)] for m in (P, L)},
    "sheet per line": lambda b: {n: [b.header("period"), *b.by_figure(n)] for n in b.lines},
    "sheet per figure, down": lambda b: {b.words[m]: b.wide(m) for m in (P, L)},
    "sheet per line, down": lambda b: {line: b.down(line) for line in b.lines},
    "sheet per period": lambda b: {
        period: [
            [b.words["line"], b.words[P], b.words[L]],
            *own[["line", P, L]].to_numpy().tolist(),
        ]
        for period, own in b.expected.groupby("period")
    },
    "unnamed sheets with titles": lambda b: {
        f"Sheet{n}": [[f"Line: {line}"], b.header(""), *b.by_figure(line)]
        for n, line in enumerate(b.lines)
    },
}


def write_csv(rows, name="a.csv"):
    width = max(map(len, rows))
    with Path(name).open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([*row, *[""] * (width - len(row))] for row in rows)
    return name


@pytest.mark.parametrize("layout", ONE_SHEET | WORKBOOKS)
def test_a_random_panel_is_the_same_in_every_layout(layout):
    for seed in range(12):
        book = Book(seed)
        if layout in WORKBOOKS:
            path = write_xlsx("a.xlsx", **COVER, **WORKBOOKS[layout](book))
        elif seed % 5 % 2:
            path = write_xlsx("a.xlsx", **COVER, Data=ONE_SHEET[layout](book))
        else:
            path = write_csv(ONE_SHEET[layout](book))
        assert_frame_equal(panel_of(path).table, book.expected, obj=f"seed {seed}")


YEARS = [2021, 2022, 2023]
FIRE = [["Earned premium", 100, 110, 120], ["Claims", 60, 70, 80]]


def figures(rows, **settings):
    table = panel_of(write_csv(rows), **settings).table
    return {line: (list(own[P]), list(own[L])) for line, own in table.groupby("line")}


def test_an_income_statement_with_subheadings_and_other_rows():
    rows = [
        ["Fire insurance: technical account"],
        ["EUR 000", *YEARS, "Total", "Change %"],
        ["Income"],
        ["Gross earned premium", 200, 210, 220, 630, 5],
        ["Net earned premium", 100, 110, 120, 330, 9],
        ["Outgo"],
        ["Claims", 60, 70, 80, 210, 14],
        ["Claims (%)", 60, 64, 67],
        ["Auditor", "A", "B", "B"],
        ["Result", 40, "#REF!", 40],
    ]
    assert figures(rows) == {"Fire": ([100, 110, 120], [60, 70, 80])}


def test_years_over_quarters_with_their_sums():
    quarters = ["Q1", "Q2", "Q3", "Q4", "Total"]
    rows = [["", 2022, "", "", "", "", 2023], ["Item", *quarters, *quarters]]
    rows += [["Premium", 5, 6, 7, 8, 26, 9, 10, 11, 12, 42], ["Claims", *[4, 4, 4, 4, 16] * 2]]
    assert figures(rows) == {"All business": (list(range(5, 13)), [4] * 8)}
    rows[:2] = [["Item", *flat([*(f"{y}Q{q}" for q in "1234"), y] for y in (2022, 2023))]]
    assert figures(rows) == {"All business": (list(range(5, 13)), [4] * 8)}


def test_a_block_of_growth_rates_is_no_line():
    growth = [[], ["Growth"], ["", *YEARS], ["Earned premium", 1, 10, 9], ["Claims", 2, 17, 14]]
    assert list(figures([["", *YEARS], *FIRE, *growth])) == ["All business"]
    premiums = [["Premiums"], ["", *YEARS], ["Fire", 100, 110, 120]]
    claims = [["Claims"], ["", *YEARS], ["Fire", 60, 70, 80]]
    counts = [["Number of claims"], ["", *YEARS], ["Fire", 6, 7, 8]]
    assert figures(premiums + counts + claims) == {"Fire": ([100, 110, 120], [60, 70, 80])}


def test_gross_and_net_blocks_are_not_two_lines():
    gross = [[name, *(2 * value for value in values)] for name, *values in FIRE]
    rows = [["Gross"], ["", *YEARS], *gross, [], ["Net"], ["", *YEARS], *FIRE]
    with pytest.raises(ScrflowError, match=r'duplicate.*data\.where: \{"title": "Gross"\}'):
        figures(rows)
    assert figures(rows, where={"title": "net"})["All business"][0] == [100, 110, 120]


def test_blocks_in_different_units_are_refused():
    rows = [["Fire (EUR m)"], ["", *YEARS], *FIRE, [], ["Motor (EUR 000)"], ["", *YEARS], *FIRE]
    with pytest.raises(ScrflowError, match="differs in its scale"):
        figures(rows)


def test_an_error_across_names_the_cell_of_the_file():
    with pytest.raises(ScrflowError, match=r"a\.csv, row 3, column C: 'tbd' is not a number"):
        figures([["Item", *YEARS], FIRE[0], ["Claims", 60, "tbd", 80]])


DOWN = turned([["Year", *YEARS], *FIRE])


@pytest.mark.parametrize(
    ("title", "line"),
    [
        ("2021-2023 YILLARI İÇİN KASKO BRANŞINDA ALINAN PRİM", "KASKO"),
        ("Motor third party liability, 2021-2023", "Motor third party liability"),
        ("Ramo: Mascotas", "Mascotas"),
        ("Acme Fire Insurance Company", "All business"),
        ("Fire and marine", "All business"),
        ("All lines excluding motor", "All business"),
    ],
)
def test_a_line_that_only_the_title_names(title, line):
    assert list(figures([[title], *DOWN])) == [line]
    assert list(figures([[title], *DOWN], study={"lines": ["All business"]})) == ["All business"]


@pytest.mark.parametrize(
    "second",
    [
        [["Whole market"], ["Year", "Premium", "Claims", "Rank"], [2021, 900, 600, 3]],
        [["Staff"], ["", 2021, 2022], ["Clerks", 5, 6]],
    ],
)
def test_a_second_table_is_left_out_aloud(second):
    panel = panel_of(write_csv([*DOWN, [], *second]))
    assert panel.table[P].tolist() == [100, 110, 120]
    assert "another table" in said(panel, "warning")


def test_page_titles_over_a_repeated_header_are_no_lines():
    rows = [["Page 1"], *DOWN[:3], [], ["Page 2"], DOWN[0], DOWN[3]]
    assert figures(rows) == {"All business": ([100, 110, 120], [60, 70, 80])}


def test_a_summary_sheet_does_not_count_twice():
    summary = [["Item", *YEARS], *FIRE]
    by_line = [["Line", "Item", *YEARS], *(["All business", *row] for row in FIRE)]
    for name, rows in (("Summary", by_line), ("Board", DOWN)):
        panel = panel_of(write_xlsx("a.xlsx", **{name: summary}, Data=rows))
        assert panel.table[P].tolist() == [100, 110, 120]
        assert f"passed over sheet '{name}'" in said(panel)


def test_the_kasko_files(real_data):
    panel = panel_of(real_data / "turkey" / "Kasko*.csv")
    table = panel.table.set_index("period")
    assert set(table.line) == {"KASKO"}
    # The files' own column of loss ratios, which is not read.
    published = [63.2, 64.6, 72.8, 69.4, 75.5, 81.3, 67.0, 64.1, 88.4, 79.4, 60.9]
    assert (100 * table[L] / table[P]).round(1).tolist() == published
    assert "another table" in said(panel, "warning")


def test_the_flat_table_of_turkish_companies(real_data):
    path = real_data / "turkey" / "tsb_48_companies_18_lines_2025H1_2026H1_ytd.csv"
    table = panel_of(path, where={"Dönem": "2025H1", "Şirket Kodu": 1001}, negate="expenses").table
    own = pd.read_csv(path).query("`Şirket Kodu` == 1001 and Dönem == '2025H1'")
    total = own.set_index("Branş").loc["HAYATDISI", "Net Kazanılmış Prim (TL)"]
    assert set(table.period) == {"2025H1"}
    assert table[P].sum() == pytest.approx(total, rel=0.01)
