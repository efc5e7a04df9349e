# `retrieve` downloads all the studies' public files, and `retrieve_<name>` one entry of the register.
# These rules declare no output. So no other rule can call for them, Snakemake never deletes a
# download, and they have no receipt: each runs whenever it is named, and only then.

from scrflow.studies.project import load_study
from scrflow.studies.study_files import study_files


def downloads_of(entries):
    def by_study(wildcards):
        try:
            studies = {name: load_study(name, overrides) for name in SELECTED or study_files()}
        except ScrflowError as error:
            sys.exit(f"Error: {error}")
        return {
            name: [plain(each) for each in study.downloads() if each.entry in entries]
            for name, study in studies.items()
        }

    return by_study


for target, entries in RETRIEVE_RULES.items():

    rule:
        name:
            target
        log:
            f"results/.logs/{target}.log",
        localrule: True
        conda:
            ENVIRONMENT
        threads: 1
        resources:
            mem_mb=1000,
            runtime=60,
        params:
            studies=downloads_of(entries),
        script:
            "../scripts/retrieve.py"
