"""A source is one module and one entry in the registry."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from pydantic_core import to_jsonable_python

from scrflow.core.errors import ScrflowError
from scrflow.core.resources import PACKAGE
from scrflow.data.settings import DataSettings
from scrflow.data.sources.registry import default_unit, read_source
from scrflow.data.sources.source_files import shown_path
from scrflow.data.synthetic.generators import generate
from support import panel_of

pytestmark = pytest.mark.usefixtures("here")
# In a process of its own, since the settings take their choices from the registry on import.
TOY = """
import sys
from pathlib import Path

from scrflow.data.sources.extract import Entity, Extract, Row
from scrflow.data.sources.registry import SOURCES, default_unit, guess_source, read_source
from scrflow.data.sources.source import Source


def read_toy(path, settings):
    extract = Extract(path.name, entities={"T": Entity("Toyland", "market")})
    for text in path.read_text(settings.encoding).splitlines()[1:]:
        period, premium, losses = text.split()
        values = {"earned_premium": float(premium), "incurred_losses": float(losses)}
        extract.rows.append(Row("T", "Fire", period, values, path.name))
    return extract


SOURCES["toy"] = Source(read_toy, keys=["encoding"], unit="marbles", marks=["toy returns"])

from scrflow.data.settings import DataSettings

assert not {"pandas", "numpy", "scipy"} & set(sys.modules)

from scrflow.data.panel.build import build_panel

data = DataSettings(source="toy", path="a.txt", encoding="utf-8")
extracts = [read_source(path, data.for_reader(False)) for path in data.files.paths]
print(build_panel(extracts, data.for_panel(None, None, {})).table.to_csv(index=False))
print(guess_source(Path("a.txt")), default_unit("toy"))
"""


def test_a_toy_source_is_read_with_its_defaults():
    Path("a.txt").write_text("Toy returns\n2019Q1 10 6\n2019Q2 22 13\n")
    environment = os.environ | {"PYTHONPATH": str(PACKAGE.parent)}
    shown = subprocess.check_output([sys.executable, "-c", TOY], text=True, env=environment)
    rows = ["Toyland,Fire,2019Q1,10.0,6.0", "Toyland,Fire,2019Q2,12.0,7.0"]
    assert shown.split()[1:] == [*rows, "toy", "marbles"]


def test_what_follows_from_a_source():
    assert (default_unit("tsb"), default_unit("table")) == ("TRY", None)
    with pytest.raises(ScrflowError, match="the source tsb does not use negate"):
        panel_of("a.xlsx", "tsb", negate="expenses")
    with pytest.raises(ScrflowError, match="unless the source is schedule_p"):
        panel_of("a.csv", "schedule_p")
    packaged = DataSettings(source="schedule_p").files.paths
    assert shown_path(packaged[0]) == "chainladder/clrd.csv"
    tsb = DataSettings(source="tsb", path="in")
    assert tsb.for_reader(volumes_given=True) == tsb.for_reader(volumes_given=False)


def test_the_steps_settings_survive_json():
    Path("notes.pdf").touch()
    data = DataSettings(
        source="table",
        path=".",
        encoding="cp1254",
        negate="expenses",
        groups={"Rest": "others"},
        deflate={"path": "cpi.csv", "base": "2019 Q4"},
    )
    for settings in (data.for_reader(True), data.for_panel(["A"], ["Fire"], {"Fire": 2.5})):
        assert type(settings).model_validate(to_jsonable_python(settings)) == settings
    assert [notice.kind for notice in settings.file_notices] == ["not_tables"]


def test_a_generated_file_has_the_same_places_in_any_folder():
    generate("spain_accounts", Path("one"))
    shutil.copytree("one", "other/folder")
    settings = DataSettings(source="dgsfp", generate="spain_accounts").for_reader(False)
    name = "cuenta_tecnica_2000_SYNTHETIC.xlsx"
    extract = read_source(Path("one", name), settings)
    assert extract == read_source(Path("other/folder", name), settings)
    assert extract.rows[0].place.startswith(f"{name}, sheet")
