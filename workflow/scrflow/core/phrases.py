"""English text that remembers how it was put together, so that a report can translate it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from string import Formatter

from scrflow.core.errors import listing, plain_number


@dataclass(frozen=True)
class Wording:
    """A literal template and what fills it, as JSON can hold them."""

    template: str
    arguments: Mapping[str, "Argument"] = field(default_factory=dict)

    def __str__(self) -> str:
        return EnglishFormatter().format(self.template, **self.arguments)


Argument = bool | int | float | str | Wording | list[str | Wording] | None


class Phrase(str):
    """Stays translatable as an argument of a notice, an error or another phrase.

    An f-string or a table's cell turns it into plain text, which is never translated.
    """

    wording: Wording

    @classmethod
    def of(cls, wording: Wording) -> "Phrase":
        text = cls(wording)
        text.wording = wording
        return text


def phrase(template: str, /, **arguments: object) -> Phrase:
    """`template` must be a literal, so that it can be translated and users' text stays text."""
    return Phrase.of(Wording(template, as_arguments(arguments)))


def resource_phrase(text: str) -> Phrase:
    """A text of ours under resources/, of those that resources/locale/update.py collects."""
    return Phrase.of(Wording(text))


def reason_of(error: Exception) -> str:
    """The error's message, which `str` would turn from a phrase into plain text."""
    if len(error.args) == 1 and isinstance(error.args[0], Phrase):
        return error.args[0]
    return str(error)


class EnglishFormatter(Formatter):
    """Shows a list as `listing` does; `{names:30}` shows up to 30 of them."""

    def format_field(self, value: object, format_spec: str) -> str:
        if isinstance(value, list):
            return listing(value, int(format_spec)) if format_spec else listing(value)
        if isinstance(value, float):
            return plain_number(value, format_spec)
        return format(value, format_spec)


def as_arguments(values: Mapping[str, object]) -> dict[str, Argument]:
    return {name: _argument(value) for name, value in values.items()}


def _argument(value: object) -> Argument:
    if hasattr(value, "tolist"):  # a number or array of numpy or pandas
        value = value.tolist()
    if value is None or isinstance(value, bool | int | float):
        return value
    if isinstance(value, Iterable) and not isinstance(value, str):
        return [_text(item) for item in value]
    return _text(value)


def _text(value: object) -> str | Wording:
    if isinstance(value, Exception):
        value = reason_of(value)
    if isinstance(value, Phrase):
        return value.wording
    return value if isinstance(value, Wording) else str(value)
