# What people read, for every kind of study.


rule write_report:
    input:
        document="results/{study}/work/document.json",
        figures="results/{study}/figures",
        catalogue="results/{study}/work/figures.json",
        tables=result_tables,
        in_use=files_in_use,
    output:
        page="results/{study}/report.html",
        workbook="results/{study}/results.xlsx",
        provenance="results/{study}/provenance.json",
        summary="results/{study}/work/summary.json",
    log:
        "results/{study}/logs/write_report.log",
    conda:
        ENVIRONMENT
    params:
        settings=lambda wildcards: PROVENANCE[wildcards.study],
        code=fingerprint("write_report"),
    script:
        "../scripts/write_report.py"


rule write_index:
    input:
        summaries=summaries,
    output:
        page="results/index.html",
    log:
        "results/.logs/write_index.log",
    conda:
        ENVIRONMENT
    params:
        settings={"skipped": PROJECT.skipped},
        code=fingerprint("write_index"),
    script:
        "../scripts/write_index.py"
