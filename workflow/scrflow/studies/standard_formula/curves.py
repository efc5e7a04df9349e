"""A standard_formula study's risk-free curves."""

from collections.abc import Sequence
from functools import partial

from scrflow.core.errors import ScrflowError
from scrflow.core.notices import Notice
from scrflow.data.parsing.records import TableRow
from scrflow.data.sources.curves import read_curves
from scrflow.models.standard_formula.company import Curve
from scrflow.studies.standard_formula.settings import AssessmentSettings


def curves_of(
    settings: AssessmentSettings, positions: Sequence[TableRow], notices: list[Notice]
) -> tuple[dict[str, Curve], Curve | None]:
    """By currency; and the reporting currency's without the volatility adjustment, if known."""
    file = settings.data.yield_curve
    if file is None:
        return {}, None
    read = partial(read_curves, reporting=settings.currency, valuation_date=settings.valuation_date)
    found = read(file, notices, currencies={row.text("currency", "").upper() for row in positions})
    curves = {currency: Curve(each.maturities, each.rates) for currency, each in found.items()}
    if not any(each.adjusted for each in found.values()):
        return curves, curves.get("")
    unadjusted = file.model_copy(update={"volatility_adjustment": False, "sheet": None})
    try:
        basic = read(unadjusted, [])[""]
    except ScrflowError:
        # The file has the adjusted curves alone. A risk margin will then ask for its rates.
        return curves, None
    return curves, Curve(basic.maturities, basic.rates)
