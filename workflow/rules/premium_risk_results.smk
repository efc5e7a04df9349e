# premium_risk, from simulated losses to the result tables.

MODEL_TABLES = tables(
    "sarima",
    "sarima_coefficients",
    "sarima_candidates",
    "stationarity",
    "correlograms",
    "networks",
    "residuals",
    "forecasts",
    "vine",
    "kendall",
    "calibrated",
    "backtest",
    "backtest_forecasts",
)


rule compute_capital:
    input:
        exposures=exposure_files,
        losses=simulated_losses,
        books=simulated_books,
        bridges=bridges,
    output:
        **tables("capital", "ruin", "volumes", "loss_distribution", "allocation", "bridge"),
        notices="results/{study}/work/notices/capital.json",
    log:
        "results/{study}/logs/compute_capital.log",
    wildcard_constraints:
        study=studies_of("premium_risk"),
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=30,
    params:
        settings=study_settings("capital"),
        code=fingerprint("compute_capital"),
    script:
        "../scripts/compute_capital.py"


rule tabulate_models:
    input:
        sarima_models=line_models("sarima"),
        network_choices=line_models("network"),
        calibrated_models=calibrated_models,
        checks=vine_checks,
    output:
        **MODEL_TABLES,
        notices="results/{study}/work/notices/models.json",
    log:
        "results/{study}/logs/tabulate_models.log",
    wildcard_constraints:
        study=studies_of("premium_risk"),
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        code=fingerprint("tabulate_models"),
    script:
        "../scripts/tabulate_models.py"
