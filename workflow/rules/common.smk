# The project's studies, and the functions that give each rule its files and settings.

import math
import re

from scrflow.core.errors import ScrflowError
from scrflow.data.sources.source_files import shown_path
from scrflow.pipeline.fingerprint import fingerprint
from scrflow.pipeline.forking.launch import job_prefix
from scrflow.pipeline.layout import LAYOUTS, PAPER_STUDIES, source_paths
from scrflow.pipeline.provenance import provenance
from scrflow.pipeline.series_index import SeriesIndex
from scrflow.studies.premium_risk.methods import HYBRIDS, METHODS, TRANSFORMS
from scrflow.core.resources import read_resource
from scrflow.studies.project import load_project
from scrflow.studies.study_files import study_files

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

# Snakemake takes results for current if it has no record of them. So each first job depends on a
# file that is as old as the records, and results from before them are built anew.
RECORDS_BEGUN = Path(".snakemake/scrflow.records")
if not RECORDS_BEGUN.exists():
    RECORDS_BEGUN.parent.mkdir(exist_ok=True)
    RECORDS_BEGUN.touch()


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
    generated = [f"results/{wildcards.study}/synthetic"] * bool(STUDIES[wildcards.study].generator)
    return [RECORDS_BEGUN, *generated]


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


def files_in_use(wildcards):
    """Those of a study's files whose number varies; any others like them are stale."""
    study = STUDIES[wildcards.study]
    lists = [extracts] * study.reads_panel
    if study.model == "premium_risk":
        lists += [
            line_models("sarima"),
            line_models("network"),
            calibrated_models,
            vines,
            vine_checks,
            simulated_losses,
            simulated_books,
            bridges,
        ]
    return [file for files in lists for file in files(wildcards)]


def paper_results(wildcards):
    """The tables of the papers' own studies, as far as they run now or ran before."""
    built = [Path(summary).parts[1] for summary in summaries(wildcards)]
    tables = {name: LAYOUTS[kind].tables for name, kind in PAPER_STUDIES.items() if name in built}
    return [f"results/{name}/{table}.csv" for name in tables for table in tables[name]]


def scoreboard(wildcards):
    """A project without any of the papers' studies has no use for it."""
    return ["results/reproduction.csv"] if set(PAPER_STUDIES) & set(study_files()) else []


def summaries(wildcards):
    """Of the studies being run, and of the others as far as they were run before."""
    files = {name: f"results/{name}/work/summary.json" for name in study_files()}
    done = [name for name in files if name not in PROJECT.skipped and Path(files[name]).exists()]
    return [file for name, file in files.items() if name in STUDIES or name in done]


wildcard_constraints:
    study=studies_where(lambda study: True),
    source="[a-z0-9-]+",
    entity="[a-z0-9-]+",
    line="[a-z0-9-]+",
    transform="none|boxcox",
    method="|".join(METHODS),
