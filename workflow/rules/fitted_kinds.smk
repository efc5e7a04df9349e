# The kinds of study that fit a small model, or take its parameters, and then simulate it.

for name, kind in KINDS.items():
    if kind.own_steps:
        continue

    rule:
        name:
            f"fit_{name}"
        input:
            panel=PANEL,
            after=SYNTHETIC_FILES,
        output:
            tables=tables(*kind.fit_tables),
            model="results/{study}/model.json",
            notices="results/{study}/work/notices/fit.json",
        log:
            "results/{study}/logs/fit_model.log",
        wildcard_constraints:
            study=studies_of(name),
        conda:
            ENVIRONMENT
        threads: 1
        resources:
            mem_mb=2000,
            runtime=30,
        params:
            kind=name,
            settings=lambda w: plain(STUDIES[w.study].for_fit()),
            checksums=lambda w: checksums(w, STUDIES[w.study].files_for("fit")),
            code=fingerprint("fit_model", f"scrflow.studies.{name}.fitting"),
        script:
            "../scripts/fit_model.py"

    rule:
        name:
            f"simulate_{name}"
        input:
            model="results/{study}/model.json",
        output:
            tables=tables(*kind.simulation_tables),
            notices="results/{study}/work/notices/results.json",
        log:
            "results/{study}/logs/simulate_model.log",
        wildcard_constraints:
            study=studies_of(name),
        conda:
            ENVIRONMENT
        threads: 1
        resources:
            mem_mb=SIMULATION_MEGABYTES,
            runtime=SIMULATION_MINUTES,
        params:
            kind=name,
            settings=lambda w: plain(STUDIES[w.study].for_simulation()),
            checksums=lambda w: checksums(w, STUDIES[w.study].files_for("simulation")),
            code=fingerprint("simulate_model", f"scrflow.studies.{name}.simulation"),
        script:
            "../scripts/simulate_model.py"
