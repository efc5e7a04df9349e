import ast
import re
from string import Formatter

import numpy as np
import pytest

from scrflow.core.notices import Notice, warning
from scrflow.core.periods import Period
from scrflow.core.storage import as_document, from_document
from support import CHECKOUT


def notice_calls():
    for file in sorted((CHECKOUT / "workflow/scrflow").rglob("*.py")):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            called = getattr(getattr(node, "func", None), "id", None)
            if called in ("warning", "note") and file.name != "notices.py":
                yield pytest.param(node, id=f"{file.stem}:{node.lineno}")


@pytest.mark.parametrize("call", list(notice_calls()))
def test_every_notice_has_a_literal_kind_and_template_and_all_its_arguments(call):
    kind, template = map(ast.literal_eval, call.args)
    assert re.fullmatch("[a-z][a-z0-9_]+", kind)
    given = {keyword.arg for keyword in call.keywords}
    used = {name for _, name, _, _ in Formatter().parse(template) if name}
    assert None in given or used <= given  # None stands for **keywords


def test_a_notice_keeps_its_parts_and_users_text_stays_text():
    notice = warning(
        "example",
        "{entity}: {share:.0%} in {periods}.",
        entity="{0.__class__} Ltd",
        line="Fire",
        share=np.float64(0.25),
        periods=Period(2019).through(Period(2029)),
    )
    years = ", ".join(map(str, range(2019, 2027)))
    assert notice.text == f"{{0.__class__}} Ltd: 25% in {years} and 3 more."
    stored = as_document(notice)
    assert stored["content"]["level"] == "warning" and stored["content"]["line"] == "Fire"
    opened = from_document(stored, Notice)
    assert opened == notice and opened.arguments["periods"][-1] == "2029"


def test_a_notice_of_format_version_1_opens():
    stored = {"format_version": 1, "content": {"level": "note", "text": "Read {this}."}}
    assert from_document(stored, Notice) == Notice("note", "Read {this}.", "unclassified")
