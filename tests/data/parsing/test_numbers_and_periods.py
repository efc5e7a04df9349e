import datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from scrflow.core.errors import ScrflowError
from scrflow.core.periods import Period
from scrflow.data.parsing.numbers import NumberColumn, parse_numbers
from scrflow.data.parsing.periods import common_frequency, find_period, parse_periods


def place(position):
    return f"row {position + 1}"


def numbers(*cells, decimal=None):
    return parse_numbers([NumberColumn(cells, place)], decimal)[0].values


def periods(*cells, order=None):
    parsed = parse_periods(cells, place, order)
    per_year = common_frequency(dict.fromkeys(parsed, "here"))
    return [str(period.within(per_year)) for period in parsed]


@given(
    cents=st.lists(st.integers(-(10**13), 10**13), min_size=1, max_size=6),
    marks=st.sampled_from([".,", ",.", ". ", ",\xa0", ",\u202f", ".'", ".", ","]),
    negative=st.sampled_from(["-{}", "({})", "{}-", "−{}"]),
    currency=st.sampled_from(["{}", "€{}", "{} TL", "$ {}", "{} €", " {} ", "EUR {}", "₺{}"]),
)
def test_amounts_in_any_convention(cents, marks, negative, currency):
    def written(amount):
        whole = f"{abs(amount) // 100:,}".replace(",", marks[1:])
        text = currency.format(f"{whole}{marks[0]}{abs(amount) % 100:02}")
        return negative.format(text) if amount < 0 else text

    assert numbers(*map(written, cents)) == [amount / 100 for amount in cents]


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_any_printed_float_comes_back(value):
    assert numbers(repr(value), "0.5") == [value, 0.5]


@given(st.lists(st.text("0123456789.,-()%€ eE+'x²٣", max_size=12), max_size=4))
def test_any_text_is_a_number_or_a_clear_error(cells):
    try:
        assert len(numbers(*cells)) == len(cells)
    except ScrflowError as error:
        assert "row " in str(error)


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["1.234", "12.5"], [1.234, 12.5]),
        (["1.234", "12,5"], [1234, 12.5]),
        (["1.234", "1.234.567"], [1234, 1234567]),
        (["1,234", "0,123"], [1.234, 0.123]),
        (["%65,5", "70%", "", "n/a"], [0.655, 0.7, None, None]),
    ],
)
def test_the_column_settles_a_cell(cells, values):
    assert numbers(*cells) == values


def test_a_neighbouring_column_or_the_setting_settles_it():
    columns = [NumberColumn(["1.234"], place), NumberColumn(["7,5"], place)]
    assert parse_numbers(columns, None)[0].values == [1234]
    assert numbers("1.234", decimal="point") == [1.234]
    assert numbers("1.234", decimal="comma") == [1234]


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        (["987", "1.234"], "row 2.*data.decimal"),
        (["1.5", "2,5"], "row 2.*row 1.*decimal marks"),
        (["€1", "$2"], "currencies"),
        (["1", "12 apples"], "row 2: '12 apples' is not a number"),
        (["1,23,456"], "not a number"),
        (["inf"], "not a number"),
        (["1e999"], "not a number"),
        ([True], "not a number"),
    ],
)
def test_refused_numbers(cells, message):
    with pytest.raises(ScrflowError, match=message):
        numbers(*cells)


def last_day(quarter):
    return quarter.day_after - datetime.timedelta(1)


SPELLINGS = [
    *(
        lambda q, pattern=pattern: pattern.format(y=q.year, q=q.part)
        for pattern in (
            "{y}Q{q}|{y}-Q{q}|Q{q} {y}|{q}T{y}|{y}/{q}|{y} {q}. Çeyrek|{y} {q}. "
            "ÇEYREK|{q}Q{y}|{y}T{q}"
            "|{q}º trimestre de {y}|{y}.{q}|{q}/{y}|{y}{q}|Ç{q} {y}| q{q}-{y} "
        ).split("|")
    ),
    *(
        lambda q, pattern=pattern: last_day(q).strftime(pattern)
        for pattern in (
            "%Y-%m-%d|%d.%m.%Y|%m/%d/%Y|%d-%b-%Y|%B %d, %Y|%Y%m%d|%Y-%m|%Y-%m-%d 00:00:00"
        ).split("|")
    ),
    last_day,
    lambda q: q.first_day,
    lambda q: q.first_day.strftime("%d/%m/%Y"),
    lambda q: q.first_day.strftime("%m/%d/%Y"),
    lambda q: float((last_day(q) - datetime.date(1899, 12, 30)).days),
    lambda q: f"{q.year}-{['I', 'II', 'III', 'IV'][q.part - 1]}",
]


@pytest.mark.parametrize("spell", SPELLINGS)
@given(start=st.integers(1975 * 4, 2060 * 4), order=st.permutations(range(6)))
def test_quarters_in_any_spelling_and_order(spell, start, order):
    quarters = [Period(0, 1, 4) + (start + step) for step in order]
    assert periods(*map(spell, quarters)) == list(map(str, quarters))


@given(st.lists(st.text("0129QT-/. MarYçi²", max_size=12), max_size=4))
def test_any_text_is_a_period_or_a_clear_error(cells):
    try:
        assert all(1900 <= period.year < 2100 for period in parse_periods(cells, place))
    except ScrflowError as error:
        assert "row " in str(error)


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["2019/4", "2019/5"], ["2019-04", "2019-05"]),
        (["2025M11", "Aralık 2025", "ene-26"], ["2025-11", "2025-12", "2026-01"]),
        (["Y2023", 2024.0, "FY2025"], ["2023", "2024", "2025"]),
        (["31.12.2018", "31.12.2019"], ["2018", "2019"]),
        (["2019Q3", "31/12/2019"], ["2019Q3", "2019Q4"]),
        (["2019-03", "2019-04", "2020-01", "2020-02"], ["2019Q3", "2019Q4", "2020Q1", "2020Q2"]),
    ],
)
def test_other_frequencies(cells, expected):
    assert periods(*cells) == expected


def test_an_open_date_is_refused_with_its_setting():
    with pytest.raises(ScrflowError, match=r"row 1: '03/04/2019' can be.*data\.date_order"):
        periods("03/04/2019")
    assert periods("03/04/2019", order="day_first") == ["2019-04"]
    assert periods("03/04/2019", order="month_first") == ["2019-03"]


@pytest.mark.parametrize("cell", ["2019Q5", "31.02.2019", "2019/13", "soon", "", "2019 H3", "12"])
def test_refused_periods(cell):
    with pytest.raises(ScrflowError, match="row 2"):
        periods("2019Q1", cell)


def test_years_among_quarters_are_refused():
    with pytest.raises(ScrflowError, match=r"annual.*quarterly"):
        periods("2019Q4", "2019")


@pytest.mark.parametrize(
    ("text", "period"),
    [
        ("4 Sirketler Gelir Tablosu Özet 2025 4(3)", "2025Q4"),
        ("4 Sirketler Gelir Tablosu Özet 2026 3_2", "2026Q3"),
        ("4_Sirketler_Gelir_Tablosu_Ozet_2023-3_47bhZNG", "2023Q3"),
        ("Ozet 2025 1 r3", "2025Q1"),
        ("Cuenta técnica 2T 2019", "2019Q2"),
        ("Ejercicio 2019", "2019"),
        ("Cuenta técnica", "None"),
    ],
)
def test_periods_in_titles_and_file_names(text, period):
    assert str(find_period(text)) == period
