"""Run a generator that a study names in `data.generate`."""

from pathlib import Path

from scrflow.data.synthetic.catalogue import turkey_quarters
from scrflow.data.synthetic.stand_ins import (
    write_motor_claims,
    write_spain_accounts,
    write_turkey_motor,
)
from scrflow.data.synthetic.tsb_accounts import write_market
from scrflow.data.synthetic.turkey_market import turkey_market

GENERATORS = {
    "turkey_market": lambda folder: write_market(folder, turkey_quarters(), turkey_market()),
    "turkey_motor": write_turkey_motor,
    "spain_accounts": write_spain_accounts,
    "motor_claims": write_motor_claims,
}


def generate(generator: str, folder: Path) -> None:
    GENERATORS[generator](folder)
