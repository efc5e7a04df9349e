"""The language that a report speaks, and how it writes numbers.

The catalogues are `resources/locale/<language>.po`, and `make messages` brings them up to date.
"""

import gettext
import io
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache

from babel import Locale
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po
from babel.numbers import get_decimal_symbol, get_group_symbol

from scrflow.core.notices import Notice
from scrflow.core.phrases import EnglishFormatter, Phrase, Wording, as_arguments
from scrflow.core.resources import resource_path

ENGLISH = "en"
# As `listing` has it.
MOST_LISTED = 8
_language = ContextVar("language", default=ENGLISH)


@contextmanager
def speaking(language: str) -> Iterator[None]:
    token = _language.set(language)
    try:
        yield
    finally:
        _language.reset(token)


def current_language() -> str:
    return _language.get()


@cache
def _catalogue(language: str) -> gettext.NullTranslations:
    if language == ENGLISH:
        return gettext.NullTranslations()
    compiled = io.BytesIO()
    with resource_path(f"locale/{language}.po").open("rb") as source:
        write_mo(compiled, read_po(source))
    compiled.seek(0)
    return gettext.GNUTranslations(compiled)


def say(template: str, /, **arguments: object) -> str:
    """`template` must be a literal. Arguments stay as they are, but for numbers and phrases."""
    return _in_words(Wording(template, as_arguments(arguments)))


def translated(text: str) -> str:
    """A `phrase` in the report's language. Any other text, such as a user's name, stays."""
    return _in_words(text.wording) if isinstance(text, Phrase) else text


def listed(texts: Sequence[str], most: int) -> str:
    """`listing`, in the report's language."""
    shown = ", ".join(texts[:most])
    if len(texts) > most:
        return say("{items} and {count} more", items=shown, count=len(texts) - most)
    return shown


def notice_text(notice: Notice) -> str:
    """A notice of format version 1 has only its English text."""
    if not notice.template or current_language() == ENGLISH:
        return notice.text
    return _in_words(notice.wording)


class Labels(Mapping[str, str]):
    """Names that are translated as they are looked up."""

    def __init__(self, phrases: Mapping[str, str]) -> None:
        self._phrases = phrases

    def __getitem__(self, key: str) -> str:
        return translated(self._phrases[key])

    def name(self, key: str) -> str:
        """A key that has no name stands for itself."""
        return self.get(key, key)

    def untranslated(self, key: str) -> str:
        """For a notice, which is made before a report chooses its language."""
        return self._phrases[key]

    def __or__(self, others: Mapping[str, str]) -> "Labels":
        return Labels({**self._phrases, **others})

    def __iter__(self) -> Iterator[str]:
        return iter(self._phrases)

    def __len__(self) -> int:
        return len(self._phrases)


def local_number(english: str) -> str:
    """A number that is written the English way, such as '−1,234.5%', in the report's way."""
    if current_language() == ENGLISH:
        return english
    symbols, before, after = _number_style(current_language())
    text = english.translate(symbols)
    return re.sub(r"([\d.,]+)%", lambda found: f"{before}{found[1]}{after}", text)


@cache
def _number_style(language: str) -> tuple[dict[int, str], str, str]:
    """The separators, and what stands before and after a percentage."""
    locale = Locale.parse(language)
    symbols = {ord("."): get_decimal_symbol(locale), ord(","): get_group_symbol(locale)}
    pattern = locale.percent_formats[None]
    return symbols, pattern.prefix[0], pattern.suffix[0]


def _in_words(wording: Wording) -> str:
    template = _catalogue(current_language()).gettext(wording.template)
    return _LocalFormatter().format(template, **wording.arguments)


class _LocalFormatter(EnglishFormatter):
    def format_field(self, value: object, format_spec: str) -> str:
        if isinstance(value, Wording):
            return _in_words(value)
        if isinstance(value, list):
            texts = [self.format_field(item, "") for item in value]
            return listed(texts, int(format_spec or MOST_LISTED))
        text = super().format_field(value, format_spec)
        return local_number(text.replace("-", "−")) if isinstance(value, int | float) else text
