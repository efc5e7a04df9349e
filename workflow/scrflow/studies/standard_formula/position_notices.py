"""What a company's holdings and counterparties leave open."""

from collections.abc import Iterator

from scrflow.core.notices import Notice, note, warning
from scrflow.core.resources import read_resource
from scrflow.models.standard_formula.company import (
    BOND_KINDS,
    REINSURANCE_KINDS,
    TYPE_1_KINDS,
    Company,
    Counterparty,
    Credit,
    Holding,
)
from scrflow.studies.standard_formula.settings import AssessmentSettings, CompanyFigures

# The last step of investment grade. Few states of the EEA have ever been rated below it.
WORST_USUAL_STEP = 3
# Those in which states with lower ratings borrow abroad.
HARD_CURRENCIES = ("USD", "EUR")


def position_notices(
    entity: str, company: Company, figures: CompanyFigures, settings: AssessmentSettings
) -> Iterator[Notice]:
    yield from _missing_inputs(entity, company, figures)
    yield from _exemption_notices(entity, company, settings.currency)
    yield from _reinsurance_notices(entity, company, settings.cash_flow_basis)


def _exemption_notices(entity: str, company: Company, reporting: str | None) -> Iterator[Notice]:
    """Both kinds of government bond hold only for a state's debt in its own currency."""
    holdings = company.holdings or ()
    in_the_eea = {None, *read_resource("vocabulary/kinds.yaml")["eea_currencies"]}
    doubtful = [
        each.name
        for each in holdings
        if each.kind == "government_bond"
        and (
            (each.credit.step or 0) > WORST_USUAL_STEP
            or (each.currency or reporting) not in in_the_eea
        )
    ]
    if doubtful:
        yield warning(
            "exemption_doubtful",
            "{entity}: as `government_bond`, {names} bear no spread or concentration risk, but "
            "their rating or currency is not that of an EEA state's debt in its own currency "
            "(Art. 180(2)). For another state write `other_government_bond`, or `bond` if the debt "
            "is in a foreign currency.",
            entity=entity,
            names=dict.fromkeys(doubtful),
        )
    of_states = [each for each in holdings if each.kind == "other_government_bond"]
    currencies: dict[str, set[str]] = {}
    for each in of_states:
        currencies.setdefault(each.name, set()).add(each.currency)
    in_foreign_currency = [
        each.name
        for each in of_states
        if len(currencies[each.name]) > 1
        or (each.currency in HARD_CURRENCIES and (each.credit.step or 0) >= WORST_USUAL_STEP)
    ]
    if in_foreign_currency:
        yield warning(
            "state_in_foreign_currency",
            "{entity}: `other_government_bond` is a state's debt in its own currency, and some of "
            "that of {names} seems to be in another. Write `bond` for such debt.",
            entity=entity,
            names=dict.fromkeys(in_foreign_currency),
        )


def _reinsurance_notices(entity: str, company: Company, basis: str) -> Iterator[Notice]:
    counterparties = company.counterparties or ()
    reinsurers = [each for each in counterparties if each.kind in REINSURANCE_KINDS]
    if company.liabilities and basis == "net" and any(each.value for each in reinsurers):
        yield note(
            "cash_flows_net",
            "{entity}: the cash flows are taken as net of reinsurance, so the recoverables add "
            "nothing to interest or currency risk. If they are gross, set `cash_flow_basis`.",
            entity=entity,
        )
    paid_in = {"", *(flow.currency for flow in company.liabilities)}
    unmatched = {each.currency for each in reinsurers if each.value} - paid_in
    if unmatched and company.holdings:
        yield warning(
            "recoverables_without_flows",
            "{entity}: currency risk sees recoverables only through the net cash flows, and there "
            "are none in {currencies}. Add them to `data.cash_flows`, as receipts if need be.",
            entity=entity,
            currencies=sorted(unmatched),
        )
    loans = [each for each in company.holdings or () if each.kind == "defaulted_loan"]
    secured: list[Holding | Counterparty] = [*reinsurers, *loans]
    if names := [each.name for each in secured if each.collateral]:
        yield note(
            "collateral_risk_adjusted",
            "{entity}: the collateral of {names} is taken as risk-adjusted, that is after its own "
            "market risk (Art. 197).",
            entity=entity,
            names=dict.fromkeys(names),
        )
    if any(each.kind == "mortgage" and each.collateral for each in counterparties):
        yield note(
            "mortgage_risk_adjusted",
            "{entity}: a mortgaged property counts at its value less the whole property shock "
            "(Art. 198), without diversification.",
            entity=entity,
        )


def _missing_inputs(entity: str, company: Company, figures: CompanyFigures) -> Iterator[Notice]:
    holdings, counterparties = company.holdings or (), company.counterparties or ()
    kinds = {holding.kind for holding in holdings}
    if company.liabilities and not holdings:
        yield warning(
            "cash_flows_unused",
            "{entity}: the liabilities' cash flows are not used, since there are no holdings.",
            entity=entity,
        )
    if holdings and company.curves and not company.liabilities:
        yield warning(
            "no_cash_flows",
            "{entity}: interest and currency risk see the assets alone, without `data.cash_flows`.",
            entity=entity,
        )
    if "cash" in kinds and not counterparties:
        yield warning(
            "no_counterparties",
            "{entity}: default risk covers the cash among the holdings alone, without "
            "`data.counterparties`.",
            entity=entity,
        )
    equities = kinds - {*BOND_KINDS, "property", "cash"}
    if equities and figures.symmetric_adjustment is None and figures.equity_index is None:
        yield warning(
            "no_symmetric_adjustment",
            "{entity}: the symmetric adjustment of equity risk is not given, and taken as zero.",
            entity=entity,
        )
    rated_kinds = {*BOND_KINDS, *TYPE_1_KINDS} - {"government_bond"}
    exposures: list[Holding | Counterparty] = [*holdings, *counterparties]
    unrated = [
        each.name for each in exposures if each.kind in rated_kinds and each.credit == Credit()
    ]
    if unrated:
        names = dict.fromkeys(unrated)
        yield note("unrated", "{entity}: taken as unrated: {names}.", entity=entity, names=names)
