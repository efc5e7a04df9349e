# What people read, for every kind of study.


rule draw_figures:
    input:
        tables=result_tables,
        details=figure_details,
    output:
        folder=report(
            directory("results/{study}/figures"),
            patterns=["{name}.png"],
            caption="../report/figure.rst",
            category="{study}",
        ),
        catalogue="results/{study}/work/figures.json",
    log:
        "results/{study}/logs/draw_figures.log",
    conda:
        ENVIRONMENT
    threads: figure_threads
    resources:
        mem_mb=2000,
        runtime=60,
    params:
        settings=study_settings("figures"),
        code=kind_fingerprint("draw_figures", "scrflow.report.{model}.figures"),
    script:
        "../scripts/draw_figures.py"


rule compose_report:
    input:
        tables=result_tables,
        notices=notice_files,
    output:
        document="results/{study}/work/document.json",
    log:
        "results/{study}/logs/compose_report.log",
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        settings=study_settings("document"),
        code=kind_fingerprint("compose_report", "scrflow.report.{model}.document"),
    script:
        "../scripts/compose_report.py"


rule write_report:
    input:
        document="results/{study}/work/document.json",
        figures="results/{study}/figures",
        catalogue="results/{study}/work/figures.json",
        tables=result_tables,
    output:
        page=report("results/{study}/report.html", caption="../report/page.rst", category="{study}"),
        workbook=report(
            "results/{study}/results.xlsx", caption="../report/workbook.rst", category="{study}"
        ),
        latex="results/{study}/tables.tex",
        provenance="results/{study}/provenance.json",
        summary="results/{study}/work/summary.json",
    log:
        "results/{study}/logs/write_report.log",
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        settings=lambda wildcards: PROVENANCE[wildcards.study],
        code=fingerprint("write_report"),
    script:
        "../scripts/write_report.py"


rule score_reproduction:
    input:
        tables=paper_results,
    output:
        scores="results/reproduction.csv",
        page="results/reproduction.html",
    log:
        "results/.logs/score_reproduction.log",
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=500,
        runtime=10,
    params:
        code=fingerprint("score_reproduction"),
    script:
        "../scripts/score_reproduction.py"


rule write_index:
    input:
        summaries=summaries,
        scores=scoreboard,
    output:
        page="results/index.html",
    log:
        "results/.logs/write_index.log",
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=500,
        runtime=10,
    params:
        settings=index_settings,
        code=fingerprint("write_index"),
    script:
        "../scripts/write_index.py"
