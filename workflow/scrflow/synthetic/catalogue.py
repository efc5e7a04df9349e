"""The files that each generator writes, known without running it."""

from scrflow.periods import Period
from scrflow.resources import read_resource


def turkey_quarters() -> list[Period]:
    assumed = read_resource("sources/synthetic_turkey.yaml")
    first = Period.parse(assumed["first_quarter"])
    return first.through(first + (assumed["quarters"] - 1))


def tsb_file_name(quarter: Period) -> str:
    return f"4_Sirketler_Gelir_Tablosu_Ozet_{quarter.year}_{quarter.part}_SYNTHETIC.xlsx"


def generated_files(generator: str) -> list[str]:
    return {"turkey_market": [tsb_file_name(quarter) for quarter in turkey_quarters()]}[generator]
