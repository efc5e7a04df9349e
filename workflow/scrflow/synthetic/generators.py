"""Run a generator that a study names in `data.generate`."""

from pathlib import Path

from scrflow.synthetic.catalogue import tsb_file_name
from scrflow.synthetic.tsb_workbook import write_tsb_workbook
from scrflow.synthetic.turkey_market import turkey_market


def _write_turkey_market(folder: Path) -> None:
    for quarter, sheets in turkey_market():
        write_tsb_workbook(folder / tsb_file_name(quarter), quarter, sheets)


def generate(generator: str, folder: Path) -> None:
    {"turkey_market": _write_turkey_market}[generator](folder)
