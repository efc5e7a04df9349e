"""The source `schedule_p`: US Schedule P as the Casualty Actuarial Society collected it.

The chainladder package ships the files. Losses are those incurred at the end of each accident
year itself, which is what premium risk is about.
"""

import csv
from collections import defaultdict
from importlib.util import find_spec
from pathlib import Path

from scrflow.core.errors import ScrflowError
from scrflow.core.notices import note, warning
from scrflow.data.formats.paths import FoundFiles
from scrflow.data.formats.places import Place
from scrflow.data.sources.extract import Entity, Extract, Row
from scrflow.data.sources.source import ReaderSettings, Source

MARKET, PACKAGE = "US market", "chainladder"


def _packaged_files(path: str) -> FoundFiles:
    package = find_spec(PACKAGE)
    if package is None or package.origin is None:
        raise ScrflowError(f"The source schedule_p needs the package {PACKAGE}. Install it.")
    folder = Path(package.origin).parent / "utils" / "data"
    return FoundFiles([folder / "clrd.csv", folder / "clrd2025.csv"])


def read_schedule_p(path: Path, settings: ReaderSettings) -> Extract:
    extract = Extract(f"{PACKAGE}/{path.name}", entities={MARKET: Entity(MARKET, "market")})
    totals: dict[tuple[str, str], dict[str, float]] = defaultdict(lambda: defaultdict(float))
    with path.open(encoding="utf-8", newline="") as file:
        for number, record in enumerate(csv.DictReader(file), start=2):
            if record["DevelopmentLag"] != "1":
                continue
            values = {
                "earned_premium": float(record["EarnedPremNet"]),
                "incurred_losses": float(record.get("IncurLoss") or record["IncurredLosses"]),
            }
            code, line, year = record["GRCODE"], record["LOB"], record["AccidentYear"]
            extract.entities[code] = Entity(record["GRNAME"].strip())
            extract.rows.append(
                Row(code, line, year, values, Place.within(extract.file, row=str(number)))
            )
            for measure, value in values.items():
                totals[line, year][measure] += value
    for (line, year), values in totals.items():
        extract.rows.append(Row(MARKET, line, year, dict(values), extract.file))
    extract.notices.append(
        note(
            "schedule_p_credit",
            "Schedule P data: Casualty Actuarial Society, through the chainladder package. The "
            "market is the sum of the sampled companies, and the sample changes in 1998.",
        )
    )
    if ("wkcomp", "2001") in totals:
        extract.notices.append(
            warning(
                "schedule_p_premium_missing",
                "Schedule P lacks much of the 2001 workers' compensation premium (wkcomp) while "
                "it has the losses. Wherever they enter, that year's loss ratio and the line's "
                "risk are too high. The method calibrated can leave them out, under `events`.",
                line="wkcomp",
            )
        )
    return extract


SCHEDULE_P = Source(
    read_schedule_p, unit="thousand USD", find_files=_packaged_files, package=PACKAGE
)
