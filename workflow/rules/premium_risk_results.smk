# premium_risk, from simulated losses to the content of the report.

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
)


rule compute_capital:
    input:
        exposures=exposure_files,
        sarima=line_models("sarima"),
        losses=simulated_losses,
    output:
        **tables("capital", "ruin", "volumes", "loss_distribution"),
        notices="results/{study}/work/notices/capital.json",
    log:
        "results/{study}/logs/compute_capital.log",
    wildcard_constraints:
        study=studies_of("premium_risk"),
    conda:
        ENVIRONMENT
    params:
        settings=study_settings("capital"),
        code=fingerprint("compute_capital"),
    script:
        "../scripts/compute_capital.py"


rule tabulate_models:
    input:
        sarima_models=line_models("sarima"),
        network_choices=line_models("network"),
        vines=vines,
        checks=vine_checks,
    output:
        **MODEL_TABLES,
        notices="results/{study}/work/notices/models.json",
    log:
        "results/{study}/logs/tabulate_models.log",
    wildcard_constraints:
        study=studies_of("premium_risk"),
    conda:
        ENVIRONMENT
    params:
        code=fingerprint("tabulate_models"),
    script:
        "../scripts/tabulate_models.py"


rule draw_premium_risk:
    input:
        tables=result_tables,
        checks=vine_checks,
    output:
        folder=directory("results/{study}/figures"),
        catalogue="results/{study}/work/figures.json",
    log:
        "results/{study}/logs/draw_figures.log",
    wildcard_constraints:
        study=studies_of("premium_risk"),
    conda:
        ENVIRONMENT
    params:
        settings=study_settings("figures"),
        code=fingerprint("draw_premium_risk"),
    script:
        "../scripts/draw_premium_risk.py"


rule compose_premium_risk:
    input:
        tables=result_tables,
        notices=expand(
            "results/{{study}}/work/notices/{step}.json",
            step=["panel", "loss_ratios", "capital", "models"],
        ),
    output:
        document="results/{study}/work/document.json",
    log:
        "results/{study}/logs/compose_report.log",
    wildcard_constraints:
        study=studies_of("premium_risk"),
    conda:
        ENVIRONMENT
    params:
        settings=study_settings("document"),
        code=fingerprint("compose_premium_risk"),
    script:
        "../scripts/compose_premium_risk.py"
