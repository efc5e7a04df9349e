"""Made-up files that take the kinds combined_ratio, net_result and pure_premium through their
data paths."""

import datetime
from pathlib import Path

import numpy as np

from scrflow.core.resources import read_resource
from scrflow.core.storage import write_text
from scrflow.core.streams import random_stream
from scrflow.core.xlsx import new_workbook
from scrflow.data.synthetic.catalogue import LABEL, MOTOR_QUARTERS, SPAIN_YEARS, generated_files
from scrflow.data.synthetic.tsb_accounts import write_market, year_to_date_accounts
from scrflow.models.copulas.named import given_copula
from scrflow.models.margins.distributions.families import Distribution


def _assumed(generator: str) -> dict:
    return read_resource("sources/synthetic_stand_ins.yaml")[generator]


def write_turkey_motor(folder: Path) -> None:
    assumed, count = _assumed("turkey_motor"), len(MOTOR_QUARTERS)
    companies = {}
    for code, company in assumed["companies"].items():
        stream, sheets = random_stream(0, "turkey_motor", code), {}
        common = stream.normal(size=count)
        for sheet, line in assumed["lines"].items():
            earned = (
                1e6
                * company["size"]
                * line["premium"]
                * (1 + assumed["growth"]) ** (np.arange(count) / 4)
            )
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
    for step, (year, file) in enumerate(
        zip(SPAIN_YEARS, generated_files("spain_accounts"), strict=True)
    ):
        stream = random_stream(0, "spain_accounts", year)
        cycle = stream.normal()
        with new_workbook(folder / file) as workbook:
            sheet = workbook.add_worksheet("Cuenta técnica")
            sheet.write_column(
                0, 0, [LABEL, f"Ejercicio {year}", "", "", *(own[0] for own in labels.values())]
            )
            for column, (branch, (premium, loss_ratio, volatility)) in enumerate(
                assumed["branches"].items(), 1
            ):
                trend = (
                    premium
                    * (1 + assumed["inflation"]) ** step
                    * (1 + assumed["real_growth"] * step)
                )
                noise = stream.normal(size=4) * [0.02, 0.87 * volatility, 0.03, 0.2] + [
                    0,
                    0.5 * volatility * cycle,
                    0,
                    0,
                ]
                amounts = trend * np.array([1, loss_ratio, 0.22, 0.01]) * np.exp(noise)
                sheet.write_column(3, column, [branch, *amounts.round(2).tolist()])


def write_motor_claims(folder: Path) -> None:
    assumed, stream = _assumed("motor_claims"), random_stream(0, "motor_claims")
    lines = [LABEL.replace(",", ":"), "class,start_date,settlement_date,claim_size"]
    for name, own in assumed["classes"].items():
        levels = given_copula("gumbel", None, assumed["tau"], None, name).dependent(
            stream.random((own["claims"], 2))
        )
        sizes = Distribution("loglogistic", own["size"]).quantiles(levels[:, 0])
        delays = Distribution("lognormal", assumed["delay"]).quantiles(levels[:, 1])
        for size, delay, day in zip(
            sizes, delays, stream.integers(365, size=len(sizes)), strict=True
        ):
            start = datetime.date(2015, 1, 1) + datetime.timedelta(int(day))
            lines.append(f"{name},{start},{start + datetime.timedelta(int(delay) + 1)},{size:.2f}")
    write_text(folder / generated_files("motor_claims")[0], "\n".join(lines) + "\n")
