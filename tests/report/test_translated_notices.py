"""Nothing of ours stays English in a notice, and a user's own words are never translated."""

import gettext
import json
import pickle
import re
from itertools import product

import pandas as pd
import pytest

from english_fragments import fragments
from scrflow.core.errors import ScrflowError
from scrflow.core.naming import series_name
from scrflow.core.notices import Notice, each_entity_apart
from scrflow.core.phrases import phrase
from scrflow.core.storage import load, save
from scrflow.data.formats.places import Place
from scrflow.models.standard_formula.charges import descendants
from scrflow.pipeline.left_out import left_out_reason, require_modelled, write_left_out
from scrflow.report import language
from scrflow.studies.common.concerns import ranked_concerns
from scrflow.studies.standard_formula.labels import charge_phrases
from support import panel_of, synthetic_panel


class Blotted(gettext.NullTranslations):
    """Translates every letter of a template to 'ж', so that what it misses shows."""

    def gettext(self, message):
        return re.sub(r"(\{[^}]*\})|[A-Za-z]", lambda found: found[1] or "ж", message)


@pytest.fixture
def blotted(monkeypatch):
    monkeypatch.setattr(language, "_catalogue", lambda _: Blotted())
    with language.speaking("tr"):
        yield


def words(text):
    return set(re.findall("[A-Za-z][A-Za-z_][A-Za-z_0-9]*", text))


def test_a_place_says_in_english_what_its_wording_does():
    cells = [("", ""), ("3", ""), ("3", "B")]
    for sheet, (row, column), header in product(["", "{0}"], cells, ["", "Prima"]):
        place = Place.within("a {file}.xlsx", sheet, row, column).under(header)
        assert place == str(place.wording) == str(pickle.loads(pickle.dumps(place)).wording)
    assert place == "a {file}.xlsx, sheet '{0}', row 3, column B ('Prima')"


def test_a_panels_notices_keep_only_the_users_words_after_storage(here, blotted):
    books = [synthetic_panel(["row"], periods=16, entity=name) for name in ("Uno", "Dos", "Tres")]
    books[0].loc[7, "incurred_losses"] *= 10
    books[1] = books[1].drop(index=5)
    books[2] = books[2].astype({"earned_premium": object})
    books[2].loc[3, "earned_premium"] = "mucho"
    pd.concat(books).to_excel("libro.xlsx", sheet_name="sheet", index=False)
    save(here / "notices.json", panel_of("libro.xlsx").notices, list[Notice])
    warnings = [n for n in load(here / "notices.json", list[Notice]) if n.severity == "warning"]
    assert sorted(n.kind for n in warnings) == ["entity_left_out", "entity_left_out", "outlier"]
    concerns = ranked_concerns(warnings, "calibrated", {})
    text = " ".join(text for each in concerns for text in (each.text, *each.details))
    users = "Uno Dos Tres libro xlsx sheet row mucho earned_premium incurred_losses"
    assert words(text) == words(users)
    assert text.count("sheet") == text.count("'sheet'") == 3


def test_the_reason_for_leaving_out_keeps_its_phrase_through_a_file(here, blotted):
    reason = phrase("{name} is too short.", name=series_name("Uno", "Hogar"))
    write_left_out([here / "Uno"], reason)
    write_left_out([here / "Dos"], "Plain.")
    (here / "Tres").write_text("{}")
    assert json.loads((here / "Uno").read_text())["left_out"] == "Uno, line 'Hogar' is too short."
    assert left_out_reason(here / "Dos") == "Plain."
    notices = []
    each_entity_apart(["Uno", "Tres"], lambda name: require_modelled([here / name]), notices)
    assert words(language.notice_text(notices[0])) == {"Uno", "Hogar"}


def test_every_charge_has_a_name_for_notices(blotted):
    keys = ["scr", *descendants("scr")]
    assert [words(language.translated(name)) for name in charge_phrases(keys)] == [
        {k} for k in keys
    ]


@pytest.mark.parametrize(
    "plain",
    ["data.csv, row 3", "'Prima' as earned_premium", ["flood in ES"], ScrflowError("It is.")],
)
def test_the_suites_check_finds_plain_english_at_any_depth(plain):
    assert list(fragments("outer", phrase("{inner}", inner=plain).wording))
    assert not list(fragments("outer", phrase("the {line}", line="Loss of profits").wording))
