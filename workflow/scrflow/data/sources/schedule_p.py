"""The source `schedule_p`: US Schedule P as the Casualty Actuarial Society collected it.

The chainladder package ships the files. Losses are those incurred at the end of each accident
year itself, which is what premium risk is about.
"""

import csv
from collections import defaultdict
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from scrflow.core.notices import note, warning
from scrflow.data.sources.extract import Entity, Extract, Row
from scrflow.data.sources.source_files import shown_path

MARKET = "US market"


def read_schedule_p(path: Path, settings: Mapping[str, Any]) -> Extract:
    extract = Extract(shown_path(path), entities={MARKET: Entity(MARKET, "market")})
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
            extract.rows.append(Row(code, line, year, values, f"{extract.file}, row {number}"))
            for measure, value in values.items():
                totals[line, year][measure] += value
    for (line, year), values in totals.items():
        extract.rows.append(Row(MARKET, line, year, dict(values), extract.file))
    extract.notices.append(
        note(
            "Schedule P data: Casualty Actuarial Society, through the chainladder package. The "
            "market is the sum of the sampled companies, and the sample changes in 1998."
        )
    )
    if ("wkcomp", "2001") in totals:
        extract.notices.append(
            warning(
                "Schedule P lacks much of the 2001 workers' compensation premium (wkcomp) while "
                "it has the losses. The figures are used as published, so where they enter, that "
                "year's loss ratio and the line's risk are too high."
            )
        )
    return extract
