# Slow evidence, outside the default target: full back-tests, known truth and real outcomes.

from scrflow.core.resources import read_resource

TRUTH = read_resource("known_truth.yaml")
LINE_BACKTEST = "results/{study}/work/backtests/{entity}/{line}.json"


rule backtest_line:
    input:
        series=from_checkpoint(SERIES),
    output:
        forecasts=LINE_BACKTEST,
    log:
        "results/{study}/logs/work/backtests/{entity}/{line}.json.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=240,
    params:
        methods=setting("chosen_methods"),
        options=lambda w: plain(STUDIES[w.study].backtest_options(line_name(w))),
        code=fingerprint("backtest_line"),
    script:
        "../scripts/backtest_line.py"


rule summarise_backtest:
    input:
        lines=each(LINE_BACKTEST),
        quick="results/{study}/backtest_forecasts.csv",
    output:
        forecasts="results/{study}/backtest_full_forecasts.csv",
        summary="results/{study}/backtest_full.csv",
    log:
        "results/{study}/logs/summarise_backtest.log",
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=500,
        runtime=10,
    params:
        code=fingerprint("summarise_backtest"),
    script:
        "../scripts/summarise_backtest.py"


rule measure_truth:
    output:
        panels="results/.known_truth/{world}-{method}.csv",
    log:
        "results/.logs/{world}-{method}.log",
    wildcard_constraints:
        world="[a-z_]+",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=240,
    params:
        world="{world}",
        method="{method}",
        seed_count=lambda w: TRUTH["panels"][w.method][w.world],
        first_seed=TRUTH["first_seed"],
        draws=TRUTH["draws"],
        futures=TRUTH["futures"],
        code=fingerprint("measure_truth"),
    script:
        "../scripts/measure_truth.py"


rule known_truth:
    input:
        panels=[
            f"results/.known_truth/{world}-{method}.csv"
            for method, worlds in TRUTH["panels"].items()
            for world in worlds
        ],
    output:
        summary="results/known_truth.csv",
    log:
        "results/.logs/known_truth.log",
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=500,
        runtime=10,
    params:
        code=fingerprint("known_truth"),
    script:
        "../scripts/known_truth.py"


rule schedule_p_evidence:
    output:
        forecasts="results/schedule_p_forecasts.csv",
        summary="results/schedule_p_evidence.csv",
    log:
        "results/.logs/schedule_p_evidence.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=30,
    params:
        code=fingerprint("schedule_p_evidence"),
    script:
        "../scripts/schedule_p_evidence.py"


rule run_off_evidence:
    output:
        tables=[f"results/run_off_{name}.csv" for name in ("evidence", "forecasts", "correlations")],
    log:
        "results/.logs/run_off_evidence.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=30,
    params:
        code=fingerprint("run_off_evidence"),
    script:
        "../scripts/run_off_evidence.py"
