"""The files that each generator writes, known without running it."""

from scrflow.core.periods import Period
from scrflow.core.resources import read_resource
from scrflow.data.formats.paths import GENERATED_MARK

LABEL = "SYNTHETIC DATA, not statistics of any market"
MOTOR_QUARTERS = Period(2008, 1, 4).through(Period(2015, 4, 4))
SPAIN_YEARS = range(2000, 2010)


def turkey_quarters() -> list[Period]:
    assumed = read_resource("sources/synthetic_turkey.yaml")
    first = Period.parse(assumed["first_quarter"])
    return first.through(first + (assumed["quarters"] - 1))


def tsb_file_name(quarter: Period) -> str:
    return f"4_Sirketler_Gelir_Tablosu_Ozet_{quarter.year}_{quarter.part}{GENERATED_MARK}.xlsx"


def generated_files(generator: str) -> list[str]:
    return {
        "turkey_market": list(map(tsb_file_name, turkey_quarters())),
        "turkey_motor": list(map(tsb_file_name, MOTOR_QUARTERS)),
        "spain_accounts": [f"cuenta_tecnica_{year}{GENERATED_MARK}.xlsx" for year in SPAIN_YEARS],
        "motor_claims": [f"claims{GENERATED_MARK}.csv"],
    }[generator]
