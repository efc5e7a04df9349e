"""Finds English that reaches a notice as plain text, where no report could translate it."""

import re
from collections.abc import Iterator

from scrflow.core.phrases import Wording

# No sentence, place or list of ours does without one of these, and keys and periods have none.
ENGLISH = re.compile(
    r"(?<![\w.`-])(a|and|are|as|column|for|has|in|is|line|no|not|of|or|row|sheet|the|to|with)"
    r"(?![\w`-]|\.\w)"
)
# The arguments that hold a user's own words, or a key.
NOT_OURS = set(
    "entity line lines file sheet header column key text label value word company member group "
    "other "
    "message".split()
)


def fragments(name: str, value: object) -> Iterator[str]:
    """Within an argument of a notice. What stands in quotation marks is a user's."""
    if isinstance(value, Wording):
        for inner, argument in value.arguments.items():
            yield from fragments(inner, argument)
    elif isinstance(value, list):
        for item in value:
            yield from fragments(name, item)
    elif isinstance(value, str) and name not in NOT_OURS and _is_english(value):
        yield f"{name}={value!r}"


def _is_english(text: str) -> bool:
    return bool(ENGLISH.search(re.sub(r"'[^']*'", "", text)))
