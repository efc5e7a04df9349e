# premium_risk, from the panel to each line's fitted models.

SERIES = "results/{study}/work/series/{entity}/{line}.json"
HISTORY = "results/{study}/work/series/{entity}/{line}.history.json"
EXPOSURE = "results/{study}/work/series/{entity}/exposure.json"
SARIMA = "results/{study}/models/{entity}/{line}/sarima-{transform}.json"
NETWORK = "results/{study}/models/{entity}/{line}/network-{transform}.json"
CALIBRATED = "results/{study}/models/{entity}/calibrated.json"
OTHER_MARGIN = "results/{study}/models/{entity}/{line}/margin-{method}.json"

# The models that a method's margins are made of.
LINE_MODELS = {
    "sarima": each(SARIMA, methods=TRANSFORMS),
    "networks": each(NETWORK, methods=HYBRIDS),
    "calibrated": each(CALIBRATED, methods=["calibrated"]),
    "others": each(OTHER_MARGIN, methods=lambda study: study.other_methods),
}


# One small file for each line, so that only those whose bytes changed are refitted.
checkpoint compute_loss_ratios:
    input:
        panel="results/{study}/panel.csv",
    output:
        tables=tables("loss_ratios", "descriptives"),
        series=directory("results/{study}/work/series"),
        notices="results/{study}/work/notices/loss_ratios.json",
    log:
        "results/{study}/logs/compute_loss_ratios.log",
    wildcard_constraints:
        study=studies_of("premium_risk"),
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=500,
        runtime=10,
    params:
        settings=lambda w: plain(STUDIES[w.study].for_loss_ratios()),
        code=fingerprint("compute_loss_ratios"),
    script:
        "../scripts/compute_loss_ratios.py"


# A line's SARIMA model, its network and then the vine are the longest chain, so they go first.
rule fit_sarima:
    input:
        series=from_checkpoint(SERIES),
    output:
        model=SARIMA,
    log:
        "results/{study}/logs/models/{entity}/{line}/sarima-{transform}.json.log",
    priority: 3
    group:
        "line"
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=30,
    params:
        options=lambda w: plain(STUDIES[w.study].sarima_options(line_name(w), w.transform)),
        code=fingerprint("fit_sarima"),
    script:
        "../scripts/fit_sarima.py"


rule fit_network:
    input:
        sarima=SARIMA,
        # Its options need the checkpoint, which a job on a cluster finds only through an input.
        after=from_checkpoint(SERIES),
    output:
        network=NETWORK,
    log:
        "results/{study}/logs/models/{entity}/{line}/network-{transform}.json.log",
    priority: 2
    group:
        "line"
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=30,
    params:
        options=lambda w: plain(STUDIES[w.study].network_options(line_name(w), w.transform)),
        code=fingerprint("fit_network"),
    script:
        "../scripts/fit_network.py"


rule fit_calibrated:
    input:
        histories=each(HISTORY),
    output:
        model=CALIBRATED,
    log:
        "results/{study}/logs/models/{entity}/calibrated.json.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=30,
    params:
        unseen=setting("unseen"),
        code=fingerprint("fit_calibrated"),
    script:
        "../scripts/fit_calibrated.py"


# Any other MarginModel, such as that of another package.
rule fit_margin:
    input:
        history=from_checkpoint(HISTORY),
    output:
        model=OTHER_MARGIN,
    log:
        "results/{study}/logs/models/{entity}/{line}/margin-{method}.json.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=60,
    params:
        method="{method}",
        unseen=setting("unseen"),
        package=lambda w: STUDIES[w.study].margin_checksums[w.method],
        code=fingerprint("fit_margin"),
    script:
        "../scripts/fit_margin.py"
