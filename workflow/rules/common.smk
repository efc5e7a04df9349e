# The project's studies, and the functions that give each rule its files and settings.

import math
import re

from scrflow.errors import ScrflowError
from scrflow.ingest.source_files import shown_path
from scrflow.pipeline.fingerprint import fingerprint
from scrflow.pipeline.layout import LAYOUTS, PAPER_STUDIES, source_paths
from scrflow.pipeline.provenance import provenance
from scrflow.pipeline.series_index import SeriesIndex
from scrflow.premium_risk.methods import HYBRIDS, METHODS, TRANSFORMS
from scrflow.resources import read_resource
from scrflow.settings.project import load_project
from scrflow.settings.study_files import study_files

ENVIRONMENT = "../../envs/environment.yaml"

try:
    overrides = dict(config)
    selected = overrides.pop("studies", [])
    PROJECT = load_project(
        selected if isinstance(selected, list) else str(selected).split(","), overrides
    )
    STUDIES = PROJECT.studies
    PROVENANCE = {name: provenance(name, study) for name, study in STUDIES.items()}
    SOURCES = {name: source_paths(name, s) for name, s in STUDIES.items() if s.reads_panel}
except ScrflowError as error:
    sys.exit(f"Error: {error}")
for advice in PROJECT.skipped.values():
    logger.warning(advice)


def studies_where(condition):
    """A wildcard constraint that admits only some studies."""
    names = [re.escape(name) for name, study in STUDIES.items() if condition(study)]
    return "|".join(names) or "(?!)"


def studies_of(*kinds):
    return studies_where(lambda study: study.model in kinds)


def study_settings(step):
    return lambda wildcards: getattr(STUDIES[wildcards.study], f"for_{step}")()


def tables(*names):
    return {name: f"results/{{study}}/{name}.csv" for name in names}


def result_tables(wildcards):
    names = LAYOUTS[STUDIES[wildcards.study].model].tables
    files = [f"results/{wildcards.study}/{name}.csv" for name in names]
    return list(dict.fromkeys(files + panel_if_any(wildcards)))


def notice_files(wildcards):
    study = STUDIES[wildcards.study]
    steps = ("panel",) * study.reads_panel + LAYOUTS[study.model].steps
    return [f"results/{wildcards.study}/work/notices/{step}.json" for step in steps]


def kind_fingerprint(script, module):
    """For a script that loads the module of its study's kind."""
    return lambda w: fingerprint(script, module.format(model=STUDIES[w.study].model))


def settings_with_files(step):
    """For a job that reads users' files itself, their checksums join its settings."""

    def settings(wildcards):
        study = STUDIES[wildcards.study]
        own = getattr(study, f"for_{step}")()
        return own | {"checksum": checksums(wildcards, study.files_for(step))}

    return settings


def sources(wildcards):
    return SOURCES[wildcards.study]


def before_reading(wildcards):
    return [f"results/{wildcards.study}/synthetic"] if STUDIES[wildcards.study].generator else []


def panel_if_any(wildcards):
    return [f"results/{wildcards.study}/panel.csv"] * STUDIES[wildcards.study].reads_panel


def checksums(wildcards, paths):
    # Users' files trigger by content: a copy can be older than the results and still be new.
    known = PROVENANCE[wildcards.study]["inputs"]
    return [known.get(shown_path(path)) for path in paths]


def source_settings(wildcards):
    path = sources(wildcards)[wildcards.source]
    file = {"path": path.as_posix(), "checksum": checksums(wildcards, [path])}
    return STUDIES[wildcards.study].for_reader() | file


def panel_settings(wildcards):
    study = STUDIES[wildcards.study]
    return study.for_panel() | {"checksum": checksums(wildcards, study.data.index_files())}


def extracts(wildcards):
    return [f"results/{wildcards.study}/work/extracts/{key}.json" for key in sources(wildcards)]


def figure_details(wildcards):
    return vine_checks(wildcards) if STUDIES[wildcards.study].model == "premium_risk" else []


def figure_threads(wildcards):
    """The other kinds have too few figures to share out."""
    return 4 if STUDIES[wildcards.study].model == "premium_risk" else 1


def simulation_megabytes(wildcards):
    return 2000 + 20 * (STUDIES[wildcards.study].draws // 1_000_000)


def simulation_minutes(wildcards):
    return 30 * math.ceil(STUDIES[wildcards.study].draws / 1_000_000)


def scoreboard(wildcards):
    """A project without any of the papers' studies has no use for it."""
    return ["results/reproduction.csv"] if set(PAPER_STUDIES) & set(study_files()) else []


wildcard_constraints:
    study=studies_where(lambda study: True),
    source="[a-z0-9-]+",
    entity="[a-z0-9-]+",
    line="[a-z0-9-]+",
    transform="none|boxcox",
    method="|".join(METHODS),
