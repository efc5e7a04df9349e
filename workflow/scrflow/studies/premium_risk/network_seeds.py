"""How far a hybrid's capital rests on its networks' random starts."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

from scrflow.core.notices import Notice, warning
from scrflow.models.copulas.results import Vine
from scrflow.models.risk.measures import LossSample
from scrflow.studies.common.dependence import method_vine
from scrflow.studies.common.exposure import Exposure
from scrflow.studies.premium_risk.margins import LineModels
from scrflow.studies.premium_risk.methods import HYBRIDS
from scrflow.studies.premium_risk.scenario_settings import ScenarioSettings
from scrflow.studies.premium_risk.scenarios import scenario_of
from scrflow.studies.premium_risk.simulation import simulate_cases
from scrflow.studies.premium_risk.tables import RangedCapitalRow

# Gives each seed's capital to about 1%, which is enough for a range.
MOST_DRAWS = 16_384
# Assumed: a range wider than this share of the capital deserves a warning.
NOTABLE_RANGE = 0.1


def simulate_other_seeds(
    models: LineModels, vine: Vine, exposure: Exposure, method: str, draws: int, seed: int
) -> dict[str, LossSample]:
    """The loss under 'base/<basis>/<n>' with the networks of the n-th further seed.

    Each gets its own vine. Where no seed keeps a network, there is nothing to simulate.
    """
    choices = [choice for _, choice in models.stages(method) if choice] if method in HYBRIDS else []
    if not any(choice.network or any(choice.reseeded) for choice in choices):
        return {}
    cases = {"base": scenario_of(exposure, ScenarioSettings())}
    samples: dict[str, LossSample] = {}
    for number, networks in enumerate(zip(*(c.reseeded for c in choices), strict=True), start=1):
        others = [replace(c, network=network) for c, network in zip(choices, networks, strict=True)]
        margins_for = partial(replace(models, networks=others).margins, method)
        own_vine = method_vine(margins_for(), method, exposure.entity, {}, vine.independence_test)
        losses, _ = simulate_cases(
            margins_for, own_vine, exposure, method, cases, min(draws, MOST_DRAWS), seed
        )
        samples |= {f"{key}/{number}": sample for key, sample in losses.items()}
    return samples


def add_seed_ranges(
    capital: Sequence[RangedCapitalRow], samples: Mapping[str, Mapping[str, LossSample]]
) -> Iterator[Notice]:
    """Fills in `low` and `high` of the hybrids' base scenario, and warns of a wide range."""
    for row in capital:
        if row.method not in HYBRIDS or row.scenario != "base":
            continue
        others = [
            sample.measure(row.measure, less_mean=row.basis == "unexpected").value
            for key, sample in samples[row.method].items()
            if key.rpartition("/")[0] == f"base/{row.basis}" and key[-1].isdigit()
        ]
        if not others:
            continue
        row.low, row.high = min(row.value, *others), max(row.value, *others)
        is_headline = (row.basis, row.measure) == ("unexpected", "var")
        if is_headline and row.high - row.low > NOTABLE_RANGE * row.value > 0:
            yield warning(
                "network_seed_decides",
                "{entity}: over {seeds} seeds of the networks, the capital by the method {method} "
                "moves by {down:+.0%} to {up:+.0%}. Raise `network.starts`, say tenfold, to narrow "
                "that.",
                entity=row.entity,
                method=row.method,
                seeds=len(others) + 1,
                down=row.low / row.value - 1,
                up=row.high / row.value - 1,
            )
