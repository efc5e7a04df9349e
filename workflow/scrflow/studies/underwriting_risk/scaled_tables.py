"""A study's tables, split by entity and with their money in the report's scale."""

from scrflow.core.tables import Tables
from scrflow.report.entities import split_entities
from scrflow.report.formats import rows_where
from scrflow.report.money import Money
from scrflow.studies.underwriting_risk.settings import TOTAL

MONEY_COLUMNS = {
    "capital": "value volume mc_error low high".split(),
    "allocation": "volume standalone standalone_mc_error allocated allocated_mc_error".split(),
    "run_off_models": "reserve mean mean_mc_error p995 p995_mc_error".split(),
    "loss_distribution": ["loss", "mc_error"],
    "reserves": "reserve booked chain_ladder mack_error one_year_error".split(),
    "volumes": ["last_year", "volume"],
    "run_offs": ["opening_reserve", "run_off"],
    "triangles": ["paid", "incurred", "earned_premium"],
}


def scaled_entities(tables: Tables, unit: str | None) -> tuple[dict[str, Tables], Money]:
    totals = rows_where(tables["capital"], risk=TOTAL, measure="var")["value"]
    money = Money.fitting(totals.median(), unit)
    return split_entities(money.scaled_tables(tables, MONEY_COLUMNS), "capital"), money
