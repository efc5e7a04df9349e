"""Each published figure beside ours. The figures and their tolerances are in resources/papers.

A table there has `rows`, `columns` and a grid of `published` figures. The keys of table, row,
column and `cells` together say where our figure is: `from` a result table, `take` a column times
`scale`, `where` others have given values.
"""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any

import pandas as pd

from scrflow.core.errors import ScrflowError
from scrflow.core.resources import read_resource
from scrflow.core.tables import Tables
from scrflow.core.yaml_files import merged
from scrflow.report.formats import rows_where
from scrflow.studies.common.tables import Row
from scrflow.validation.derived import DERIVED

COLUMNS = "paper table item published computed tolerance status note"


def score_papers(results: Mapping[str, Tables]) -> pd.DataFrame:
    """`results` holds the tables of those of the papers' studies that ran."""
    rows, broken = [], []
    for paper, derive in DERIVED.items():
        source = read_resource(f"papers/{paper}.yaml")
        tables = {**results.get(paper, {}), **derive(source, results.get(paper, {}))}
        for published in source["tables"]:
            for row, expected in _score_table(published, tables, source["missing"]):
                rows.append({"paper": paper, "table": published["table"]} | row)
                if expected and row["status"] != "reproduced":
                    found = "missing" if row["computed"] is None else f"{row['computed']:.6g}"
                    broken.append(
                        f"{paper}, table {published['table']}, {row['item']}: {found} against the "
                        f"published {row['published']:g} ± {row['tolerance']:.2g}."
                    )
    if broken:
        raise ScrflowError(
            "\n".join(broken[:10])
            + f"\nPublished figures that no longer reproduce: {len(broken)}. "
            "To try other inputs, copy the paper's study under another name and restore this one."
        )
    return pd.DataFrame(rows, columns=COLUMNS.split())


def _score_table(
    table: Mapping[str, Any], tables: Tables, missing: str
) -> Iterator[tuple[Row, bool]]:
    """Each row, and whether it must reproduce."""
    if "published" not in table:
        yield (
            {"item": table["title"], "status": "needs_data", "note": table.get("reason", missing)},
            False,
        )
        return
    for (row_name, row), line in zip(table["rows"].items(), table["published"], strict=True):
        for (column_name, column), text in zip(table["columns"].items(), line.split(), strict=True):
            if text != "-":
                item = ", ".join(filter(None, [row_name, column_name]))
                cell = merged(
                    merged(merged(dict(table), row), column), table.get("cells", {}).get(item, {})
                )
                yield _score_cell(item, Decimal(text), cell, tables, missing)


def _score_cell(
    item: str, printed: Decimal, cell: Mapping[str, Any], tables: Tables, missing: str
) -> tuple[Row, bool]:
    published = float(printed)
    row: Row = {"item": item, "published": published, "computed": None}
    if cell["from"] not in tables:
        return row | {"status": "needs_data", "note": missing}, False
    found = rows_where(tables[cell["from"]], **cell.get("where", {}))
    rounding = 0.5 * 10.0 ** int(printed.as_tuple().exponent)
    # A share that is allowed outright covers rounding and Monte Carlo error as well.
    tolerance = cell.get("allow", 0) * abs(published) or rounding + cell.get("plus", 0) + cell.get(
        "plus_share", 0
    ) * abs(published)
    if len(found) == 1 and pd.notna(value := found[cell["take"]].item()):
        scale = float(cell.get("scale", 1))
        row["computed"] = scale * value
        if "error" in cell and "allow" not in cell:
            tolerance += 3 * scale * found[cell["error"]].fillna(0).item()
    elif "differs" in cell:
        return row | {
            "status": "needs_data",
            "note": "The study does not compute this figure.",
        }, False
    agrees = row["computed"] is not None and abs(row["computed"] - published) <= tolerance * (
        1 + 1e-9
    )
    note = cell.get("reason", "Allowed: the rounding of the printed figure.")
    outcome = (
        {"status": "reproduced", "note": note}
        if agrees
        else {"status": "differs", "note": cell.get("differs")}
    )
    return row | {"tolerance": tolerance} | outcome, "differs" not in cell
