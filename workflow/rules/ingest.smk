# From a study's source files to its panel.


rule generate_data:
    output:
        folder=directory("results/{study}/synthetic"),
    log:
        "results/{study}/logs/generate_data.log",
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=500,
        runtime=10,
    params:
        settings=lambda wildcards: {"generator": STUDIES[wildcards.study].generator},
        code=fingerprint("generate_data"),
    script:
        "../scripts/generate_data.py"


rule read_source:
    input:
        after=before_reading,
    output:
        extract="results/{study}/work/extracts/{source}.json",
    log:
        "results/{study}/logs/work/extracts/{source}.json.log",
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        settings=source_settings,
        code=fingerprint("read_source"),
    script:
        "../scripts/read_source.py"


rule build_panel:
    input:
        extracts=extracts,
    output:
        panel="results/{study}/panel.csv",
        notices="results/{study}/work/notices/panel.json",
    log:
        "results/{study}/logs/build_panel.log",
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        settings=panel_settings,
        code=fingerprint("build_panel"),
    script:
        "../scripts/build_panel.py"
