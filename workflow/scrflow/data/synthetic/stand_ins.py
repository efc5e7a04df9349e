"""Made-up files for the kinds of study combined_ratio, net_result and pure_premium."""

import datetime
import math
from pathlib import Path
from typing import Any

import numpy as np
import pyvinecopulib as pv
from scipy import stats

from scrflow.core.resources import read_resource
from scrflow.core.storage import write_text
from scrflow.core.streams import random_stream
from scrflow.core.xlsx import new_workbook
from scrflow.data.synthetic.catalogue import LABEL, MOTOR_QUARTERS, SPAIN_YEARS, generated_files
from scrflow.data.synthetic.tsb_accounts import write_market, year_to_date_accounts


def _assumed(generator: str) -> dict[str, Any]:
    return read_resource("sources/synthetic_stand_ins.yaml")[generator]


def write_turkey_motor(folder: Path) -> None:
    assumed, count = _assumed("turkey_motor"), len(MOTOR_QUARTERS)
    growth = (1 + assumed["growth"]) ** (np.arange(count) / 4)
    companies = {}
    for code, company in assumed["companies"].items():
        stream, sheets = random_stream(0, "turkey_motor", code), {}
        common = stream.normal(size=count)
        for sheet, line in assumed["lines"].items():
            earned = 1e6 * company["size"] * line["premium"] * growth
            # Assumed: a company's lines have a correlation of 0.25.
            shocks = 0.5 * common + 0.75**0.5 * stream.normal(size=count)
            incurred = earned * line["loss_ratio"] * np.exp(company["volatility"] * shocks)
            reserves = line["reserve_quarters"] * earned
            sheets[sheet] = year_to_date_accounts(
                earned, incurred, line["expense_ratio"] * earned, reserves, reserves[0]
            )
        companies[company["name"], code] = sheets
    write_market(folder, MOTOR_QUARTERS, companies)


def write_spain_accounts(folder: Path) -> None:
    assumed, labels = _assumed("spain_accounts"), read_resource("sources/dgsfp.yaml")["labels"]
    first_column = [wordings[0] for wordings in labels.values()]
    files = generated_files("spain_accounts")
    for step, year in enumerate(SPAIN_YEARS):
        stream = random_stream(0, "spain_accounts", year)
        cycle = stream.normal()
        prices, growth = (1 + assumed["inflation"]) ** step, 1 + assumed["real_growth"] * step
        with new_workbook(folder / files[step]) as workbook:
            sheet = workbook.add_worksheet("Cuenta técnica")
            sheet.write_column(0, 0, [LABEL, f"Ejercicio {year}", "", "", *first_column])
            for column, branch in enumerate(assumed["branches"], 1):
                premium, loss_ratio, volatility = assumed["branches"][branch]
                # Premium, losses, expenses and other expenses; all sizes and spreads are assumed.
                shares = np.array([1, loss_ratio, 0.22, 0.01])
                noise = stream.normal(size=4) * [0.02, 0.87 * volatility, 0.03, 0.2]
                noise[1] += 0.5 * volatility * cycle
                amounts = premium * prices * growth * shares * np.exp(noise)
                sheet.write_column(3, column, [branch, *amounts.round(2).tolist()])


def write_motor_claims(folder: Path) -> None:
    """Log-logistic sizes and lognormal delays, joined by a Gumbel copula."""
    assumed, stream = _assumed("motor_claims"), random_stream(0, "motor_claims")
    lines = [LABEL.replace(",", ":"), "class,start_date,settlement_date,claim_size"]
    gumbel = pv.Bicop(family=pv.families.gumbel)
    gumbel.parameters = gumbel.tau_to_parameters(assumed["tau"])
    meanlog, sdlog = assumed["delay"]
    for name, vehicles in assumed["classes"].items():
        uniforms, (shape, scale) = stream.random((vehicles["claims"], 2)), vehicles["size"]
        sizes = stats.fisk.ppf(uniforms[:, 0], shape, scale=scale)
        delays = stats.lognorm.ppf(gumbel.hinv1(uniforms), sdlog, scale=math.exp(meanlog))
        days = stream.integers(365, size=len(sizes))
        for size, delay, day in zip(sizes, delays, days, strict=True):
            start = datetime.date(2015, 1, 1) + datetime.timedelta(int(day))
            lines.append(f"{name},{start},{start + datetime.timedelta(int(delay) + 1)},{size:.2f}")
    write_text(folder / generated_files("motor_claims")[0], "\n".join(lines) + "\n")
