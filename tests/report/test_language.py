import runpy
import string

import pytest
from babel.messages.pofile import read_po
from babel.numbers import format_decimal
from hypothesis import given
from hypothesis import strategies as st

from scrflow.core.phrases import phrase
from scrflow.report.formats import estimate, fixed, percent
from scrflow.report.language import say, speaking, translated
from support import CHECKOUT

LANGUAGES = ["tr", "es"]


@pytest.fixture(scope="module")
def messages():
    return runpy.run_path(CHECKOUT / "resources/locale/update.py")["messages"]()


def catalogue(language):
    with (CHECKOUT / f"resources/locale/{language}.po").open("rb") as file:
        return {each.id: each.string for each in read_po(file) if each.id and not each.fuzzy}


def placeholders(template):
    return {field[1:] for field in string.Formatter().parse(template) if field[1] is not None}


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_message_is_translated_and_no_other(language, messages):
    translations = catalogue(language)
    assert not [each for each in messages if not translations.get(each)], "Run `make messages`."
    assert not translations.keys() - messages.keys(), "Run `make messages`."


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_translation_has_the_placeholders_and_keys_of_its_message(language):
    for message, translation in catalogue(language).items():
        assert placeholders(translation) == placeholders(message), message
        assert sorted(translation.split("`")[1::2]) == sorted(message.split("`")[1::2]), message


@pytest.mark.parametrize("language", LANGUAGES)
@given(st.integers(-(10**12), 10**12))
def test_numbers_are_written_as_babel_writes_them(language, cents):
    with speaking(language):
        shown = fixed(2)(cents / 100)
    assert shown.replace("−", "-") == format_decimal(cents / 100, "#,##0.00", language)


@pytest.mark.parametrize(
    ("language", "share", "with_error"),
    [
        ("en", "−1,234.5%", "12.3% ± 0.2"),
        ("tr", "−%1.234,5", "%12,3 ± 0,2"),
        ("es", "−1.234,5\xa0%", "12,3\xa0% ± 0,2"),
    ],
)
def test_percentages(language, share, with_error):
    with speaking(language):
        assert (percent()(-12.345), estimate(12.34, 0.2, "%")) == (share, with_error)
        assert say("{share:,.1%} {year}", share=-12.345, year=2024) == f"{share} 2024"


@pytest.mark.parametrize(
    ("language", "terms"),
    [
        ("tr", {"Loss ratio": "Hasar/prim oranı", "Standard formula": "Standart formül"}),
        ("es", {"Own funds": "Fondos propios", "Standard formula": "Fórmula estándar"}),
    ],
)
def test_the_regulators_terms_are_used_and_a_users_text_is_never_translated(language, terms):
    with speaking(language):
        for english, term in terms.items():
            assert translated(phrase(english)) == term and translated(english) == english
            assert say("{name}", name=english) == english
        assert say("{name}", name="{count} 1,234.5%") == "{count} 1,234.5%"
