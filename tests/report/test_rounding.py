import pytest
from hypothesis import given
from hypothesis import strategies as st

from scrflow.report.language import speaking
from scrflow.report.rounding import Rounding


@pytest.mark.parametrize(
    ("value", "low", "high", "unit", "shown", "span"),
    [
        (6_991_473, 6_380_608, 7_556_145, "thousand USD", "7.0 billion USD", "6.4 to 7.6"),
        (50_985, 45_521, 56_191, "thousand USD", "51 million USD", "46 to 56"),
        (31_214, 30_293, 32_135, "bin TL", "31.2 million TRY", "30.3 to 32.1"),
        (1_234, 900, 1_700, "EUR", "1,200 EUR", "900 to 1,700"),
        (864, 200, 4_000, None, "860", "200 to 4,000"),
        (0.01234, 0.0121, 0.0126, "EUR", "0.0123 EUR", "0.0121 to 0.0126"),
        (500_400, 500_390, 500_410, "EUR", "500,000 EUR", None),
        (563, 500, 640, "thousand EUR", "560,000 EUR", "500,000 to 640,000"),
        (563, 500, 640, "thousand", "560 thousand", "500 to 640"),
    ],
)
def test_an_amount_has_the_digits_that_its_range_supports(value, low, high, unit, shown, span):
    rounding = Rounding.supported(value, high - low, unit)
    assert (rounding.amount(value), rounding.range(low, high)) == (shown, span)


def test_spanish_counts_billions_in_millions():
    with speaking("es"):
        assert Rounding.supported(6991, 1200, "million USD").amount(6991) == "7.000 millones de USD"


def test_an_exact_figure_has_four_digits_and_a_small_one_beside_it_two():
    rounding = Rounding.supported(108_442, None, "thousand EUR")
    assert [rounding.number(each) for each in (108_442, -12.4, 0)] == ["108.4", "−0.012", "0"]


@given(st.floats(1e-3, 1e14), st.floats(0, 3), st.sampled_from([None, "EUR", "million TRY"]))
def test_rounding_never_moves_a_figure_by_more_than_its_second_digit(value, width, unit):
    rounding = Rounding.supported(value, width * value, unit)
    shown = float(rounding.number(value).replace(",", "")) * rounding.money.divisor
    assert shown == pytest.approx(value, rel=0.0501)
