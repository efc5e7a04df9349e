"""How grave each kind of warning is, and how it is told to a board member."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import IntEnum
from typing import Any

from scrflow.core.phrases import phrase
from scrflow.report.formats import shown_cover
from scrflow.report.language import say

# A notice's arguments, for one of the lines that it names.
Case = Mapping[str, Any]
# Assumed, for ranking alone: the share of its capital that a doubt of unknown size moves.
USUAL_EFFECT = 0.1
# Assumed, likewise: an outlier is one period of many, and moves capital by this share of itself.
OUTLIER_EFFECT = 0.25
HYBRIDS = ("hybrid", "hybrid_boxcox")


class Gravity(IntEnum):
    LEFT_OUT = 0  # an entity has no headline
    WRONG = 1  # the headline is wrong, too low or partial, or fails its back-test
    DOUBT = 2  # it may be off; ranked by the size of the effect
    MINOR = 3  # likewise, but seldom by much
    SIDE = 4  # other methods and side figures


@dataclass(frozen=True)
class Topic:
    """Kinds of warnings that say the same thing.

    `size` is the share by which a case may move the capital of its line, or else of its entity.
    A topic bears only on a headline of the methods `only_for`, and on none of those `not_for`.
    """

    kinds: str  # separated by spaces
    statement: str
    figures: Callable[[Case], str] | None = None
    size: Callable[[Case], float] | None = None
    only_for: tuple[str, ...] = ()
    not_for: tuple[str, ...] = ()


def _covered(ratio: float) -> str:
    return say("they cover {share:.0%} of it", share=shown_cover(ratio))


def _jump(case: Case) -> float:
    return float(max(case["factor"], 1 / case["factor"]))


def _reserve_gap(case: Case) -> float:
    return float(abs(case["estimate"] - case["booked"]) / max(case["estimate"], case["booked"]))


_LEFT_OUT = [
    Topic(
        "entity_left_out entities_without_triangles",
        phrase("Some of the study is left out, because its data could not be used."),
    ),
]
_WRONG = [
    Topic(
        "below_mcr",
        phrase("Own funds are below the minimum capital requirement (MCR)."),
        lambda case: _covered(case["ratio"]),
        lambda case: 1 - case["ratio"],
    ),
    Topic(
        "below_scr",
        phrase("Own funds are below the capital requirement."),
        lambda case: _covered(case["ratio"]),
        lambda case: 1 - case["ratio"],
    ),
    Topic(
        "opens_below_mcr",
        phrase("Own funds are below the minimum capital requirement from the start."),
        lambda case: _covered(case["funds"] / case["mcr"]),
        lambda case: case["mcr"] - case["funds"],
    ),
    Topic(
        "opens_below_scr",
        phrase("Own funds are below the capital requirement from the start."),
        lambda case: _covered(case["funds"] / case["scr"]),
        lambda case: case["scr"] - case["funds"],
    ),
    Topic(
        "ruin_likely",
        phrase("The chance of losing all own funds is above 0.5% a year."),
        lambda case: say("{first:.1%} in the first year, and {chance:.1%} up to {year}", **case),
    ),
    Topic(
        "backtest_failed",
        phrase("The model fails its back-test, so the capital may be too low."),
        lambda case: say(
            "{breaches} of {observations} past loss ratios were above its 99.5% bound", **case
        ),
        lambda case: case["breaches"] / case["observations"],
    ),
    Topic(
        "total_breached",
        phrase("The whole book has lost more than the model's 99.5% bound in the back-test."),
        lambda case: say("in the year to {periods:3}, of {years} years tested", **case),
        lambda case: len(case["periods"]) / case["years"],
    ),
    Topic(
        "no_catastrophe_charge partial_scr no_catastrophe_figures",
        phrase("The SCR is partial, and the full SCR is likely to be higher."),
        lambda case: say("no figure for {modules:5}", **case),
    ),
    Topic(
        "line_is_sum line_repeats_others run_off_in_panel",
        phrase("Some business may be counted twice, which would make the capital too high."),
    ),
    Topic(
        "looks_cumulative",
        phrase("Figures look like year-to-date totals, but are read as each period's own."),
    ),
    Topic(
        "implausible_loss_ratio implausible_expected_loss_ratio",
        phrase("A loss ratio is implausible: premiums and losses may be in different units."),
    ),
    Topic(
        "lines_dropped triangles_dropped empty_triangle health_lines_left_out",
        phrase("The capital leaves out some lines of business."),
    ),
    Topic("no_reserve_risk reserves_missing", phrase("The capital lacks some reserve risk.")),
    Topic("no_premium_risk", phrase("The capital has no premium risk where premium is missing.")),
    Topic(
        "no_cash_flows cash_flows_unused recoverables_without_flows",
        phrase("Interest and currency risk see only a part of the balance sheet."),
    ),
    Topic(
        "no_counterparties reinsurers_missing single_risk_mitigation_missing",
        phrase("Default risk lacks some counterparties or covers, so the capital is too low."),
    ),
    Topic(
        "expenses_missing components_missing some_lines_without_expenses",
        phrase("Expenses or other parts of the result are missing from the data."),
    ),
    Topic(
        "networks_overfitted",
        phrase("The neural networks have fitted noise, so the hybrids' capital is too low."),
        only_for=HYBRIDS,
    ),
    Topic(
        "fitted_mean_too_low infinite_size_variance",
        phrase("The fitted claim sizes tend to make the premium too low."),
    ),
    Topic("fitted_mean_too_high", phrase("The fitted claim sizes make the premium too high.")),
    Topic(
        "losses_without_business",
        phrase("Losses in periods with almost no premium can make the capital far too high."),
    ),
    Topic(
        "default_economy",
        phrase("The projection uses the interest rates of Portugal in 2015, not today's."),
    ),
    Topic(
        "mild_catastrophes",
        phrase("The simulated catastrophes are too mild, so breaches look too rare."),
    ),
    Topic(
        "market_reserve_uncertainty",
        phrase("Reserves are taken to be as stable as the whole US market's; few companies' are."),
    ),
    Topic("earlier_release", phrase("An earlier release computed these figures.")),
]
_DOUBT = [
    Topic(
        "one_year_decides",
        phrase("The capital depends much on a single year of the history."),
        lambda case: say("without {year} it changes by {change:+.0%}", **case),
        lambda case: abs(case["change"]),
    ),
    Topic(
        "short_history line_on_prior",
        phrase("The history is short or says little, so the capital is very uncertain."),
        size=lambda _: 3 * USUAL_EFFECT,
    ),
    Topic(
        "unit_may_change",
        phrase("The premium jumps so far that its unit may have changed."),
        lambda case: say("a factor of {jump:,.0f} in {period}", jump=_jump(case), **case),
        _jump,
    ),
    Topic(
        "premium_moved",
        phrase("The capital is sized on last year's premium, but the premium is moving."),
        lambda case: say("{move:+.0%} in a year", **case),
        lambda case: abs(case["move"]),
    ),
    Topic(
        "outlier",
        phrase("Unusual loss ratios are kept in the history."),
        lambda case: say("{ratio:,.0%} in {worst}, against a usual {median:.0%}", **case),
        lambda case: OUTLIER_EFFECT * abs(case["ratio"] - case["median"]),
    ),
    Topic(
        "finding_beside_events",
        phrase("Some figures are unusual, and only those marked as events are set apart."),
    ),
    Topic(
        "network_seed_decides",
        phrase("The capital depends on the random start of the neural networks."),
        lambda case: say("it moves by {down:+.0%} to {up:+.0%}", **case),
        lambda case: case["up"] - case["down"],
    ),
    Topic(
        "chain_ladder_unreliable bootstrap_unreliable triangle_too_thin",
        phrase("Payments are too few or too erratic for a reliable reserve risk."),
        size=lambda _: 3 * USUAL_EFFECT,
    ),
    Topic(
        "volume_from_odd_period volume_from_part_of_year",
        phrase("Next year's premium is estimated from unusual or too few periods."),
    ),
    Topic("thin_premium", phrase("Some periods have a premium that is negative or almost zero.")),
    Topic("lines_differ_from_total", phrase("The lines do not add up to the total in the data.")),
    Topic("gross_beside_net", phrase("Gross figures are read beside figures net of reinsurance.")),
    Topic(
        "members_end_early company_leaves_market partial_measure",
        phrase("A sum of companies lacks the figures of some of them."),
    ),
    Topic(
        "schedule_p_premium_missing",
        phrase("The source lacks much of the premium of 2001, so the risk is too high."),
    ),
    Topic(
        "triangle_falls taken_as_paid triangle_dated_within_year",
        phrase("A claims triangle may not hold cumulative payments by whole years, as it is read."),
    ),
    Topic(
        "old_reserves_left_out no_open_reserve earlier_origins zero_payments",
        phrase("Some years of claims have no reserve here, and so bear no risk."),
    ),
    Topic(
        "booked_reserve_differs",
        phrase("The booked reserve differs from the chain ladder's estimate."),
        lambda case: say("by {gap:.0%} of the larger one", gap=_reserve_gap(case)),
        _reserve_gap,
    ),
    Topic(
        "no_tail_factor",
        phrase("Claims are still being paid at the end of the triangle, and no tail is added."),
        lambda case: say("payments grow by {growth:.1%} in the last year", **case),
        lambda case: case["growth"],
    ),
    Topic("company_borrows", phrase("In some simulations the company must borrow to pay.")),
    Topic(
        "constant_catastrophe_charge",
        phrase("The catastrophe charge is fixed, so growth and less cover look too good."),
    ),
    Topic(
        "zones_grouped catastrophe_without_zones zone_matrix_unknown",
        phrase("Catastrophe risk is not computed zone by zone, and can be far too high."),
    ),
    Topic(
        "layer_shared non_proportional_cover_assumed mitigation_taken_as_stated",
        phrase("The capital assumes reinsurance cover that may be overstated."),
    ),
    Topic(
        "exemption_assumed exemption_doubtful state_in_foreign_currency",
        phrase("Some bonds get the relief of government debt, and may not qualify for it."),
    ),
    Topic(
        "calibration_amended calibration_starts_next_day curve_of_another_date",
        phrase("The rules or the yield curve are not those of the valuation date."),
    ),
    Topic("high_rate", phrase("A rate in the data is so high that its unit may be wrong.")),
    Topic(
        "overlapping_ratios",
        phrase("The history holds few independent years, so the fitted model is uncertain."),
    ),
    Topic(
        "boxcox_draws_capped",
        phrase("The capital depends on a cap on the simulated loss ratios."),
    ),
    Topic(
        "too_few_claims classes_too_small",
        phrase("There are too few claims for a model of their own."),
    ),
    Topic(
        "mostly_tied",
        phrase("The dependence between lines rests on few values, and may be understated."),
    ),
]
_MINOR = [
    Topic(
        "where_value_not_found where_column_missing where_empty_cells other_table derived_block "
        "uncalculated_header column_without_age columns_not_periods unused_columns unknown_sheets "
        "not_an_income_statement unused_triangles partial_year late_start",
        phrase("Parts of the input files are not used, and may hold figures that should be."),
    ),
    Topic(
        "doubtful_encoding share_unit total_as_name column_titles negative_costs empty_increments "
        "early_amounts_missing later_development full_rectangles delay_column_assumed "
        "delays_differ_from_dates zero_delays development_factors_raised",
        phrase("Some input was unclear, and is read under an assumption that should be checked."),
    ),
    Topic(
        "fund_not_looked_through equity_type_assumed zero_coupon_assumed",
        phrase("Some investments lack details, and are treated under an assumption."),
    ),
    Topic(
        "no_symmetric_adjustment interest_scenario_assumed shocks_not_extrapolated",
        phrase("Market risk rests on a simplifying assumption."),
    ),
    Topic(
        "zone_read_as_code short_postal_code zones_renumbered",
        phrase("Some sums insured may be placed in the wrong catastrophe zone."),
    ),
    Topic(
        "peril_not_charged no_mass_accident",
        phrase("The standard formula has no charge for some of the catastrophe exposure."),
    ),
    Topic(
        "treaty_unused limit_not_counted regions_not_counted",
        phrase("A treaty, a limit or a spread over regions is given, but earns no credit."),
    ),
    Topic("given_charge_replaces", phrase("Some charges are taken as given, and not computed.")),
    Topic(
        "motor_amounts_unverified turkish_factors_second_hand",
        phrase("Some regulatory figures have not been verified against the legal text."),
    ),
    Topic(
        "partial_risk_margin risk_margin_of_given_charges booked_risk_margin_differs",
        phrase("The risk margin is approximate, and so are the own funds."),
    ),
    Topic(
        "unknown_segment",
        phrase("The standard formula counts lines of an unknown segment as miscellaneous."),
    ),
    Topic(
        "dormant_lines nearly_dormant_line",
        phrase("Lines with little or no recent premium are left out."),
    ),
    Topic("event_not_seen events_unused", phrase("A marked event has no effect on the capital.")),
    Topic(
        "schedule_p_premium_marked",
        phrase("The source lacks much of the premium of 2001, a year that is marked as an event."),
    ),
    Topic(
        "residual_tests_failed margin_warns ratios_not_positive",
        phrase("A fitted model does not describe the history well."),
    ),
    Topic(
        "sarima_refit_failed searched_model_failed too_short_for_seasons too_short_for_network "
        "boxcox_needs_positive_ratios boxcox_needs_more_years",
        phrase("A simpler model is used where the intended one could not be fitted."),
        only_for=("sarima", *HYBRIDS),
    ),
    Topic(
        "too_few_residuals_for_vine too_few_residuals_for_pairs independence_not_tested "
        "young_line_cuts_history",
        phrase("The lines share too little history for a full model of their dependence."),
        not_for=("calibrated",),
    ),
    Topic("few_draws", phrase("There are few simulations, so the figures are imprecise.")),
]
_SIDE = [
    Topic(
        "move_unit_assumed move_from_synthetic",
        phrase("The earlier result may not be comparable with this one."),
    ),
    Topic("methods_left_out", phrase("Some methods could not be used on this data.")),
    Topic(
        "specific_parameter_unusable",
        phrase("The data gives no undertaking-specific parameter for some segments."),
    ),
    Topic("no_mcr_floor", phrase("The minimum capital requirement lacks its absolute floor.")),
    Topic(
        "zero_excess_var",
        phrase("Losses almost never exceed the premium, which does not mean that risk is zero."),
    ),
]
# Gravest first. Where the size of the effect does not decide, this order does.
TOPICS = {
    **dict.fromkeys(_LEFT_OUT, Gravity.LEFT_OUT),
    **dict.fromkeys(_WRONG, Gravity.WRONG),
    **dict.fromkeys(_DOUBT, Gravity.DOUBT),
    **dict.fromkeys(_MINOR, Gravity.MINOR),
    **dict.fromkeys(_SIDE, Gravity.SIDE),
}
TOPIC_OF_KIND = {kind: topic for topic in TOPICS for kind in topic.kinds.split()}
