# premium_risk, from the panel to simulated losses.


# One small file per line: after a checkpoint, Snakemake refits only those whose bytes changed.
checkpoint compute_loss_ratios:
    input:
        **tables("panel"),
    output:
        **tables("loss_ratios", "descriptives"),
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
        settings=study_settings("loss_ratios"),
        code=fingerprint("compute_loss_ratios"),
    script:
        "../scripts/compute_loss_ratios.py"


rule fit_sarima:
    input:
        series=series_file,
    output:
        model="results/{study}/models/{entity}/{line}/sarima-{transform}.json",
    log:
        "results/{study}/logs/models/{entity}/{line}/sarima-{transform}.json.log",
    group:
        "line"
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=30,
    params:
        settings=line_settings("sarima"),
        code=fingerprint("fit_sarima"),
    script:
        "../scripts/fit_sarima.py"


rule fit_network:
    input:
        sarima=rules.fit_sarima.output.model,
        # Its settings need the checkpoint, which a job on a cluster finds only through an input.
        after=series_file,
    output:
        network="results/{study}/models/{entity}/{line}/network-{transform}.json",
    log:
        "results/{study}/logs/models/{entity}/{line}/network-{transform}.json.log",
    group:
        "line"
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=30,
    params:
        settings=line_settings("network"),
        code=fingerprint("fit_network"),
    script:
        "../scripts/fit_network.py"


rule fit_calibrated:
    input:
        series=series_files,
    output:
        model="results/{study}/models/{entity}/calibrated.json",
    log:
        "results/{study}/logs/models/{entity}/calibrated.json.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=30,
    params:
        settings=study_settings("calibrated"),
        code=fingerprint("fit_calibrated"),
    script:
        "../scripts/fit_calibrated.py"


rule fit_vine:
    input:
        sarima=line_models("sarima"),
        networks=line_models("network"),
        calibrated=calibrated_models,
    output:
        vine="results/{study}/models/{entity}/vine-{method}.json",
    log:
        "results/{study}/logs/models/{entity}/vine-{method}.json.log",
    group:
        "method"
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=30,
    params:
        settings=method_settings("vine"),
        code=fingerprint("fit_vine"),
    script:
        "../scripts/fit_vine.py"


rule simulate_losses:
    input:
        sarima=line_models("sarima"),
        networks=line_models("network"),
        calibrated=calibrated_models,
        vine=rules.fit_vine.output.vine,
        exposure=exposure_file,
    output:
        losses="results/{study}/work/simulations/{entity}/losses-{method}.npz",
        book="results/{study}/work/simulations/{entity}/book-{method}.json",
        check="results/{study}/work/simulations/{entity}/vine-{method}.json",
    log:
        "results/{study}/logs/work/simulations/{entity}/losses-{method}.npz.log",
    group:
        "method"
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=simulation_megabytes,
        runtime=simulation_minutes,
    params:
        settings=method_settings("simulation"),
        code=fingerprint("simulate_losses"),
    script:
        "../scripts/simulate_losses.py"


rule simulate_bridge:
    input:
        model=rules.fit_calibrated.output.model,
        vine="results/{study}/models/{entity}/vine-sarima.json",
        exposure=exposure_file,
    output:
        losses="results/{study}/work/simulations/{entity}/bridge.npz",
    log:
        "results/{study}/logs/work/simulations/{entity}/bridge.npz.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=simulation_megabytes,
        runtime=simulation_minutes,
    params:
        settings=study_settings("bridge"),
        code=fingerprint("simulate_bridge"),
    script:
        "../scripts/simulate_bridge.py"
