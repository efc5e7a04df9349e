"""The items of projection.csv: their statements, and their names in the report."""

from scrflow.core.phrases import phrase
from scrflow.report.language import Labels

ASSETS = {
    "bonds": phrase("Bonds"),
    "equities": phrase("Equities"),
    "property": phrase("Property"),
    "cash": phrase("Cash"),
    "recoverables": phrase("Reinsurance recoverables"),
    "other_assets": phrase("Other assets"),
}
LIABILITIES = {
    "claims_provisions": phrase("Claims provisions"),
    "unearned_premium": phrase("Unearned premium"),
    "risk_margin": phrase("Risk margin"),
    "other_liabilities": phrase("Other liabilities"),
}
# The statements whose items are amounts of money.
MONEY = {
    "balance_sheet": Labels({**ASSETS, **LIABILITIES, "own_funds": phrase("Own funds")}),
    "totals": Labels(
        {
            "total_assets": phrase("Assets"),
            "total_liabilities": phrase("Liabilities, without own funds"),
        }
    ),
    "income": Labels(
        {
            "earned_premium": phrase("Gross earned premium"),
            "ceded_premium": phrase("less ceded premium"),
            "current_claims": phrase("less the year's net claims"),
            "reserve_development": phrase("less development of earlier years"),
            "expenses": phrase("less net expenses"),
            "underwriting_result": phrase("Underwriting result"),
            "discounting": phrase("Change in the reserves' discount"),
            "risk_margin_release": phrase("Release of the risk margin"),
            "investment_income": phrase("Investment income"),
            "tax": phrase("less tax"),
            "net_income": phrase("Net income"),
            "unrealised_gains": phrase("Unrealised gains"),
            "dividends": phrase("Dividends"),
        }
    ),
    "statutory": Labels(
        {
            "bonds_at_amortised_cost": phrase("Bonds at amortised cost"),
            "statutory_assets": phrase("Assets"),
            "statutory_own_funds": phrase("Own funds"),
            "deferred_bond_gains": phrase("Bonds' market value above their cost"),
            "statutory_investment_income": phrase("Investment income"),
            "statutory_net_income": phrase("Net income"),
            "statutory_unrealised_gains": phrase("Unrealised gains on equities and property"),
        }
    ),
    "cash_flow": Labels(
        {
            "written_premium": phrase("Gross written premium"),
            "claims_paid": phrase("Gross claims paid"),
            "recoveries": phrase("Recoveries"),
            "purchases": phrase("Net purchases of investments"),
        }
    ),
    "capital": Labels(
        {
            "scr_interest": phrase("Interest rate risk"),
            "scr_equity": phrase("Equity risk"),
            "scr_property": phrase("Property risk"),
            "scr_spread": phrase("Spread risk"),
            "scr_concentration": phrase("Concentration risk"),
            "scr_market": phrase("Market risk"),
            "scr_default": phrase("Counterparty default"),
            "scr_non_life_catastrophe": phrase("Non-life catastrophe, net"),
            "scr_non_life": phrase("Non-life"),
            "scr_health_catastrophe": phrase("Health catastrophe, net"),
            "scr_health": phrase("Health"),
            "scr_bscr": phrase("Basic SCR"),
            "scr_operational": phrase("Operational risk"),
            "scr_scr": phrase("SCR"),
            "scr_mcr": phrase("MCR"),
        }
    ),
}
STATEMENTS = {
    **MONEY,
    "ratios": Labels(
        {
            "solvency_ratio": phrase("Solvency ratio"),
            "mcr_ratio": phrase("Own funds over MCR"),
            "loss_ratio": phrase("Net loss ratio"),
            "combined_ratio": phrase("Net combined ratio"),
            "return_on_own_funds": phrase("Return on own funds"),
            "short_rate": phrase("Short-term interest rate"),
            "inflation": phrase("Inflation"),
        }
    ),
    "durations": Labels(
        {
            "asset_duration": phrase("Investments"),
            "liability_duration": phrase("Net claims provisions"),
            "duration_gap": phrase("Gap, weighted by value"),
        }
    ),
}
THRESHOLDS = Labels(
    {
        "target": phrase("Target"),
        "scr": phrase("SCR"),
        "mcr": phrase("MCR"),
        "zero": phrase("Zero"),
    }
)


def item_name(figure: str) -> str:
    """In the results, the statement `capital` has the formula's own names."""
    return figure.removeprefix("scr_")
