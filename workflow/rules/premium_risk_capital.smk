# premium_risk, from the lines' models through vines and simulations to the result tables.

VINE = "results/{study}/models/{entity}/vine-{method}.json"
LOSSES = "results/{study}/work/simulations/{entity}/losses-{method}.npz"
BOOK = "results/{study}/work/simulations/{entity}/book-{method}.json"
BRIDGE = "results/{study}/work/simulations/{entity}/bridge.npz"
ROBUSTNESS = "results/{study}/work/simulations/{entity}/robustness.json"


rule fit_vine:
    input:
        **LINE_MODELS,
    output:
        vine=VINE,
    log:
        "results/{study}/logs/models/{entity}/vine-{method}.json.log",
    priority: 1
    group:
        "method"
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=30,
    params:
        method="{method}",
        segments=lambda w: STUDIES[w.study].vine_segments(w.method),
        independence_test=lambda w: STUDIES[w.study].independence_test_of(w.method),
        code=fingerprint("fit_vine"),
    script:
        "../scripts/fit_vine.py"


rule simulate_losses:
    input:
        **LINE_MODELS,
        vine=VINE,
        exposure=from_checkpoint(EXPOSURE),
    output:
        losses=LOSSES,
        book=BOOK,
    log:
        "results/{study}/logs/work/simulations/{entity}/losses-{method}.npz.log",
    group:
        "method"
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=SIMULATION_MEGABYTES,
        runtime=SIMULATION_MINUTES,
    params:
        method="{method}",
        draws=setting("draws"),
        seed=setting("seed"),
        shock=setting("shock"),
        scenarios=setting("scenarios"),
        mix=lambda w: plain(STUDIES[w.study].mix_of(w.method)),
        code=fingerprint("simulate_losses"),
    script:
        "../scripts/simulate_losses.py"


rule simulate_bridge:
    input:
        model=CALIBRATED,
        vine="results/{study}/models/{entity}/vine-sarima.json",
        exposure=from_checkpoint(EXPOSURE),
    output:
        losses=BRIDGE,
    log:
        "results/{study}/logs/work/simulations/{entity}/bridge.npz.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=SIMULATION_MEGABYTES,
        runtime=SIMULATION_MINUTES,
    params:
        draws=setting("draws"),
        seed=setting("seed"),
        code=fingerprint("simulate_bridge"),
    script:
        "../scripts/simulate_bridge.py"


rule assess_robustness:
    input:
        histories=each(HISTORY),
        exposure=from_checkpoint(EXPOSURE),
    output:
        robustness=ROBUSTNESS,
    log:
        "results/{study}/logs/work/simulations/{entity}/robustness.json.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=30,
    params:
        unseen=setting("unseen"),
        segments=lambda w: STUDIES[w.study].stated_segments(),
        seed=setting("seed"),
        code=fingerprint("assess_robustness"),
    script:
        "../scripts/assess_robustness.py"


rule compute_capital:
    input:
        exposures=each(EXPOSURE),
        losses=each(LOSSES),
        books=each(BOOK),
        bridges=branch(setting("has_bridge"), then=each(BRIDGE), otherwise=[]),
        robustness=each(ROBUSTNESS, methods=["calibrated"]),
    output:
        tables=tables(
            "capital",
            "ruin",
            "volumes",
            "loss_distribution",
            "allocation",
            "bridge",
            "sensitivity",
            "backtest_total",
        ),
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
        methods=setting("chosen_methods"),
        formula=setting("formula"),
        code=fingerprint("compute_capital"),
    script:
        "../scripts/compute_capital.py"


rule tabulate_models:
    input:
        **LINE_MODELS,
        vines=each(VINE),
        books=each(BOOK),
    output:
        tables=tables(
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
        ),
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
