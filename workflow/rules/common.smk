# The project's studies, and the few functions with which the rules name their files and settings.

import re

from pydantic_core import to_jsonable_python as plain
from snakemake.cli import get_argument_parser

from scrflow.core.errors import ScrflowError
from scrflow.data.downloads.register import register
from scrflow.data.sources.source_files import shown_path
from scrflow.models.margins.registry import METHOD_NAME
from scrflow.pipeline.fingerprint import fingerprint
from scrflow.pipeline.provenance import provenance
from scrflow.pipeline.study_folder import read_series_index, source_paths
from scrflow.studies.premium_risk.methods import HYBRIDS, TRANSFORMS
from scrflow.studies.project import Project, load_project
from scrflow.studies.registry import KINDS

ENVIRONMENT = "../../envs/environment.yaml"

# Each retrieve rule, with its entries of the register.
RETRIEVE_RULES = {"retrieve": list(register())} | {f"retrieve_{e}": [e] for e in register()}


def only_retrieving():
    """Snakemake tells its targets only after it has read the rules, so its parser is asked."""
    if not RETRIEVE_RULES.keys() & sys.argv:
        return False
    targets = set(get_argument_parser().parse_known_args()[0].targets)
    if targets & RETRIEVE_RULES.keys() and targets - RETRIEVE_RULES.keys():
        sys.exit("Error: the jobs depend on the files that are there. Retrieve first, then run.")
    return bool(targets & RETRIEVE_RULES.keys())


try:
    overrides = dict(config)
    selected = overrides.pop("studies", [])
    SELECTED = selected if isinstance(selected, list) else str(selected).split(",")
    # While their files are being retrieved, no study runs.
    PROJECT = Project({}, {}) if only_retrieving() else load_project(SELECTED, overrides)
    STUDIES = PROJECT.studies
    PROVENANCE = {name: provenance(name, study) for name, study in STUDIES.items()}
    SOURCES = {name: source_paths(name, s) for name, s in STUDIES.items() if s.reads_panel}
except ScrflowError as error:
    sys.exit(f"Error: {error}")
for advice in PROJECT.skipped.values():
    logger.warning(advice)


def studies_of(*kinds):
    """A wildcard constraint that admits the studies of these kinds."""
    names = [re.escape(name) for name, study in STUDIES.items() if study.model in kinds]
    return "|".join(names) or "(?!)"


def setting(key):
    """A key or property of the job's study. The script gets it back with its type."""
    return lambda wildcards: plain(getattr(STUDIES[wildcards.study], key))


def checksums(wildcards, paths):
    """Users' files trigger by content: a copy can be older than the results and still be new."""
    known = PROVENANCE[wildcards.study]["inputs"]
    return [known.get(shown_path(path)) for path in paths]


def tables(*names):
    return [f"results/{{study}}/{name}.csv" for name in names]


def lines_of(wildcards):
    """{entity: {line: its name}}, as found in the data."""
    folder = checkpoints.compute_loss_ratios.get(study=wildcards.study).output.series
    return read_series_index(folder)


def line_name(wildcards):
    return lines_of(wildcards)[wildcards.entity][wildcards.line]


def from_checkpoint(pattern):
    """A file in the checkpoint's folder, which exists only once that has run."""

    def file(wildcards):
        checkpoints.compute_loss_ratios.get(study=wildcards.study)
        return pattern.format(**wildcards)

    return file


def each(pattern, methods=lambda study: study.chosen_methods):
    """The pattern for every entity, line and method of a premium_risk study, or the job's own.

    `methods` are those that have such a file.
    """

    def files(wildcards):
        study, lines = STUDIES[wildcards.study], lines_of(wildcards)
        having = methods(study) if callable(methods) else methods
        running = [wildcards.method] if wildcards.get("method") else study.chosen_methods
        entities = [wildcards.entity] if wildcards.get("entity") else lines
        found = (
            pattern.format(
                study=wildcards.study, entity=e, line=l, method=m, transform=TRANSFORMS.get(m)
            )
            for e in entities
            for m in running
            if m in having
            for l in lines[e]
        )
        return list(dict.fromkeys(found))

    return files


# Only some studies have these.
SYNTHETIC_FILES = branch(setting("generator"), then="results/{study}/synthetic", otherwise=[])
PANEL = branch(setting("reads_panel"), then=["results/{study}/panel.csv"], otherwise=[])

# A simulation's memory and time grow with its draws.
SIMULATION_MEGABYTES = lambda wildcards: 2000 + 20 * (STUDIES[wildcards.study].draws // 10**6)
SIMULATION_MINUTES = lambda wildcards: 30 + 30 * ((STUDIES[wildcards.study].draws - 1) // 10**6)


wildcard_constraints:
    study=studies_of(*KINDS),
    source="[a-z0-9-]+",
    entity="[a-z0-9-]+",
    line="[a-z0-9-]+",
    transform="none|boxcox",
    method=METHOD_NAME,
