from dataclasses import dataclass

from scrflow.core.storage import csv_text
from scrflow.core.tables import Row, prefixed, tabulate


@dataclass
class Errors:
    mean: float
    count: int


class ExampleRow(Row, table="example"):
    class_: str
    errors: Errors | None
    holdout: Errors | None = prefixed()


class EmptyRow(Row, table="empty"):
    entity: str


def test_nested_results_become_columns_and_whole_numbers_stay_whole():
    rows = [ExampleRow("a", Errors(0.5, 2), None), ExampleRow("b", None, Errors(1.0, 3))]
    tables = tabulate(rows, [ExampleRow, EmptyRow])
    assert csv_text(tables["example"]) == (
        "class,mean,count,holdout_mean,holdout_count\na,0.5,2,,\nb,,,1.0,3\n"
    )
    assert csv_text(tables["empty"]) == "entity\n"
