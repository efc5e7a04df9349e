# Slow evidence, outside the default target: results/<study>/backtest_full.csv and known_truth.


rule backtest_line:
    input:
        series=series_file,
    output:
        forecasts="results/{study}/work/backtests/{entity}/{line}.json",
    log:
        "results/{study}/logs/work/backtests/{entity}/{line}.json.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=240,
    params:
        settings=line_settings("backtest"),
        code=fingerprint("backtest_line"),
    script:
        "../scripts/backtest_line.py"


rule summarise_backtest:
    input:
        lines=line_backtests,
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
        settings=truth_settings,
        code=fingerprint("measure_truth"),
    script:
        "../scripts/measure_truth.py"


rule known_truth:
    input:
        panels=truth_panels,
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
