# The kinds of study that fit a small model, or take its parameters, and then simulate it.

for kind in ("combined_ratio", "net_result", "pure_premium", "dfa"):

    rule:
        name:
            f"fit_{kind}"
        input:
            panel=panel_if_any,
            after=before_reading,
        output:
            **tables(*LAYOUTS[kind].fitted_names.split()),
            model="results/{study}/model.json",
            notices="results/{study}/work/notices/fit.json",
        log:
            "results/{study}/logs/fit_model.log",
        wildcard_constraints:
            study=studies_of(kind),
        conda:
            ENVIRONMENT
        threads: 1
        resources:
            mem_mb=2000,
            runtime=30,
        params:
            settings=settings_with_files("fit"),
            code=fingerprint("fit_model", f"scrflow.{kind}.fitting"),
        script:
            "../scripts/fit_model.py"

    rule:
        name:
            f"simulate_{kind}"
        input:
            model="results/{study}/model.json",
        output:
            **tables(*LAYOUTS[kind].table_names.split()),
            notices="results/{study}/work/notices/results.json",
        log:
            "results/{study}/logs/simulate_model.log",
        wildcard_constraints:
            study=studies_of(kind),
        conda:
            ENVIRONMENT
        threads: 1
        resources:
            mem_mb=simulation_megabytes,
            runtime=simulation_minutes,
        params:
            settings=settings_with_files("simulation"),
            code=fingerprint("simulate_model", f"scrflow.{kind}.simulation"),
        script:
            "../scripts/simulate_model.py"
