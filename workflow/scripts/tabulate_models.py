"""Write the fitted models and their back-tests as tables."""

from pathlib import Path

from scrflow.core.notices import each_entity_apart
from scrflow.core.storage import load
from scrflow.models.copulas.results import Vine
from scrflow.pipeline.jobs import run_job
from scrflow.pipeline.left_out import by_entity, modelled, require_modelled
from scrflow.studies.common.exposure import SimulatedBook
from scrflow.studies.premium_risk.margins import LineModels
from scrflow.studies.premium_risk.model_tables import EntityModels, tabulate_models


def load_models(vines: list[Path], books: list[Path], **line_models: list[Path]) -> EntityModels:
    require_modelled(books[:1])
    simulated = [load(path, SimulatedBook) for path in modelled(books)]
    kept_vines = [
        load(vine, Vine) for vine, book in zip(vines, books, strict=True) if modelled([book])
    ]
    lines = LineModels.load(**{sort: modelled(paths) for sort, paths in line_models.items()})
    return EntityModels(lines.used_by([book.method for book in simulated]), kept_vines, simulated)


def main(tables: list[Path], notices: Path, **models: list[Path]) -> None:
    files = by_entity(**models)
    # The capital's job says which entities are left out, and why.
    kept = each_entity_apart(files, lambda entity: load_models(**files[entity]), notices=[])
    tabulate_models(list(kept.values())).write(tables, notices)


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
