"""The items of projection.csv: their statements, and their names in the report."""

ASSETS = {
    "bonds": "Bonds",
    "equities": "Equities",
    "property": "Property",
    "cash": "Cash",
    "recoverables": "Reinsurance recoverables",
    "other_assets": "Other assets",
}
LIABILITIES = {
    "claims_provisions": "Claims provisions",
    "unearned_premium": "Unearned premium",
    "risk_margin": "Risk margin",
    "other_liabilities": "Other liabilities",
}
# The statements whose items are amounts of money.
MONEY = {
    "balance_sheet": {**ASSETS, **LIABILITIES, "own_funds": "Own funds"},
    "totals": {"total_assets": "Assets", "total_liabilities": "Liabilities, without own funds"},
    "income": {
        "earned_premium": "Gross earned premium",
        "ceded_premium": "less ceded premium",
        "current_claims": "less the year's net claims",
        "reserve_development": "less development of earlier years",
        "expenses": "less net expenses",
        "underwriting_result": "Underwriting result",
        "discounting": "Change in the reserves' discount",
        "risk_margin_release": "Release of the risk margin",
        "investment_income": "Investment income",
        "tax": "less tax",
        "net_income": "Net income",
        "unrealised_gains": "Unrealised gains",
        "dividends": "Dividends",
    },
    "statutory": {
        "bonds_at_amortised_cost": "Bonds at amortised cost",
        "statutory_assets": "Assets",
        "statutory_own_funds": "Own funds",
        "deferred_bond_gains": "Bonds' market value above their cost",
        "statutory_investment_income": "Investment income",
        "statutory_net_income": "Net income",
        "statutory_unrealised_gains": "Unrealised gains on equities and property",
    },
    "cash_flow": {
        "written_premium": "Gross written premium",
        "claims_paid": "Gross claims paid",
        "recoveries": "Recoveries",
        "purchases": "Net purchases of investments",
    },
    "capital": {
        "scr_interest": "Interest rate",
        "scr_equity": "Equity",
        "scr_property": "Property",
        "scr_spread": "Spread",
        "scr_concentration": "Concentration",
        "scr_market": "Market risk",
        "scr_default": "Counterparty default",
        "scr_non_life_catastrophe": "Non-life catastrophe, net",
        "scr_non_life": "Non-life",
        "scr_health_catastrophe": "Health catastrophe, net",
        "scr_health": "Health",
        "scr_bscr": "Basic SCR",
        "scr_operational": "Operational risk",
        "scr_scr": "SCR",
        "scr_mcr": "MCR",
    },
}
STATEMENTS = {
    **MONEY,
    "ratios": {
        "solvency_ratio": "Solvency ratio",
        "mcr_ratio": "Own funds over MCR",
        "loss_ratio": "Net loss ratio",
        "combined_ratio": "Net combined ratio",
        "return_on_own_funds": "Return on own funds",
        "short_rate": "Short rate",
        "inflation": "Inflation",
    },
    "durations": {
        "asset_duration": "Investments",
        "liability_duration": "Net claims provisions",
        "duration_gap": "Gap, weighted by value",
    },
}
THRESHOLDS = {"target": "the target", "scr": "the SCR", "mcr": "the MCR", "zero": "zero"}


def item_name(figure: str) -> str:
    """In the results, the statement `capital` has the formula's own names."""
    return figure.removeprefix("scr_")
