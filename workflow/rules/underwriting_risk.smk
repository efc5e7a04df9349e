# underwriting_risk, from its triangles to the result tables.

from scrflow.studies.underwriting_risk.settings import CAPITAL_TABLES as UNDERWRITING_TABLES

UNDERWRITING_DRAWS = "results/{study}/work/underwriting/{method}.json"
UNDERWRITING_RANGES = "results/{study}/work/ranges.json"


rule read_claims:
    output:
        companies="results/{study}/work/claims.json",
        tables=tables("triangles"),
        notices="results/{study}/work/notices/claims.json",
    log:
        "results/{study}/logs/read_claims.log",
    wildcard_constraints:
        study=studies_of("underwriting_risk"),
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        settings=lambda w: plain(STUDIES[w.study].for_claims()),
        checksums=lambda w: checksums(w, STUDIES[w.study].files_for("claims")),
        code=fingerprint("read_claims"),
    script:
        "../scripts/read_claims.py"


rule fit_underwriting:
    input:
        companies="results/{study}/work/claims.json",
        panel=PANEL,
    output:
        tables=tables(*KINDS["underwriting_risk"].fit_tables),
        model="results/{study}/model.json",
        notices="results/{study}/work/notices/fit.json",
    log:
        "results/{study}/logs/fit_underwriting.log",
    wildcard_constraints:
        study=studies_of("underwriting_risk"),
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        settings=lambda w: plain(STUDIES[w.study].for_fit()),
        checksums=lambda w: checksums(w, STUDIES[w.study].files_for("fit")),
        code=fingerprint("fit_underwriting"),
    script:
        "../scripts/fit_underwriting.py"


rule simulate_underwriting:
    input:
        model="results/{study}/model.json",
    output:
        simulated=UNDERWRITING_DRAWS,
    log:
        "results/{study}/logs/work/underwriting/{method}.json.log",
    wildcard_constraints:
        study=studies_of("underwriting_risk"),
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=SIMULATION_MEGABYTES,
        runtime=SIMULATION_MINUTES,
    params:
        method="{method}",
        settings=lambda w: plain(STUDIES[w.study].for_simulation()),
        code=fingerprint("simulate_underwriting"),
    script:
        "../scripts/simulate_underwriting.py"


rule range_underwriting:
    input:
        model="results/{study}/model.json",
    output:
        ranges=UNDERWRITING_RANGES,
    log:
        "results/{study}/logs/range_underwriting.log",
    wildcard_constraints:
        study=studies_of("underwriting_risk"),
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        seed=setting("seed"),
        code=fingerprint("range_underwriting"),
    script:
        "../scripts/range_underwriting.py"


rule backtest_run_offs:
    input:
        model="results/{study}/model.json",
    output:
        table="results/{study}/backtest.csv",
    log:
        "results/{study}/logs/backtest_run_offs.log",
    wildcard_constraints:
        study=studies_of("underwriting_risk"),
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        methods=setting("methods"),
        seed=setting("seed"),
        code=fingerprint("backtest_run_offs"),
    script:
        "../scripts/backtest_run_offs.py"


rule gather_underwriting:
    input:
        model="results/{study}/model.json",
        simulations=lambda w: expand(
            UNDERWRITING_DRAWS, study=w.study, method=STUDIES[w.study].methods
        ),
        ranges=branch(
            lambda w: "calibrated" in STUDIES[w.study].methods,
            then=[UNDERWRITING_RANGES],
            otherwise=[],
        ),
    output:
        tables=tables(*UNDERWRITING_TABLES),
        notices="results/{study}/work/notices/results.json",
    log:
        "results/{study}/logs/gather_underwriting.log",
    wildcard_constraints:
        study=studies_of("underwriting_risk"),
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        settings=lambda w: plain(STUDIES[w.study].for_formula()),
        code=fingerprint("gather_underwriting"),
    script:
        "../scripts/gather_underwriting.py"
