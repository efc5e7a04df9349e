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
        generator=setting("generator"),
        code=fingerprint("generate_data"),
    script:
        "../scripts/generate_data.py"


rule read_source:
    input:
        after=SYNTHETIC_FILES,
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
        path=lambda w: SOURCES[w.study][w.source].as_posix(),
        checksums=lambda w: checksums(w, [SOURCES[w.study][w.source]]),
        settings=lambda w: plain(STUDIES[w.study].for_reader()),
        code=fingerprint("read_source"),
    script:
        "../scripts/read_source.py"


rule build_panel:
    input:
        extracts=lambda w: expand(rules.read_source.output, study=w.study, source=SOURCES[w.study]),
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
        checksums=lambda w: checksums(w, STUDIES[w.study].data.index_files()),
        settings=lambda w: plain(STUDIES[w.study].for_panel()),
        code=fingerprint("build_panel"),
    script:
        "../scripts/build_panel.py"
