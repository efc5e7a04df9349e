import pandas as pd
import pytest

import scrflow
from scrflow.core.segments import SEGMENTS
from scrflow.models.standard_formula.charges import descendants
from scrflow.studies.standard_formula.labels import CHARGE_NAMES, SEGMENT_NAMES


def test_every_charge_and_segment_has_a_name():
    assert set(CHARGE_NAMES) == {"scr", "mcr", *descendants("scr")}
    assert set(SEGMENT_NAMES) == set(SEGMENTS)


@pytest.mark.parametrize(
    "given, total",
    [({}, "Partial SCR"), (dict.fromkeys(["bscr", "operational", "adjustment"], 0), "SCR")],
)
def test_the_waterfall_calls_a_partial_scr_partial(here, given, total):
    volumes = {"segment": ["fire"], "premium_volume": [100], "reserve_volume": [50]}
    pd.DataFrame(volumes).to_csv("volumes.csv", index=False)
    study = {"model": "standard_formula", "data": {"source": "table", "path": "volumes.csv"}}
    figure = scrflow.run_study(study | {"company": {"charges": given}}).figures["waterfall"]
    assert figure.axes[0].get_yticklabels()[-1].get_text() == total
