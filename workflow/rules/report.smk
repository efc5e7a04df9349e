# What people read, for every kind of study.

from scrflow.studies.registry import notice_steps, report_settings, table_names

RESULT_TABLES = lambda w: [
    f"results/{w.study}/{name}.csv" for name in table_names(STUDIES[w.study])
]
NOTICES = lambda w: [
    f"results/{w.study}/work/notices/{step}.json" for step in notice_steps(STUDIES[w.study])
]
IS_DFA = lambda w: STUDIES[w.study].model == "dfa"
IS_PREMIUM_RISK = lambda w: STUDIES[w.study].model == "premium_risk"


# Only premium_risk has enough figures to share among cores.
rule draw_figures:
    input:
        tables=RESULT_TABLES,
        models=branch(IS_PREMIUM_RISK, then=each(VINE), otherwise=[]),
        # They say whether its SCR is partial.
        notices=branch(IS_DFA, then=NOTICES, otherwise=[]),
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
    threads: lambda w: 4 if IS_PREMIUM_RISK(w) else 1
    resources:
        mem_mb=2000,
        runtime=60,
    params:
        kind=setting("model"),
        settings=lambda w: plain(report_settings(PROVENANCE[w.study]["settings"])),
        figures=setting("figures"),
        synthetic=setting("is_synthetic"),
        code=lambda w: fingerprint(
            "draw_figures", f"scrflow.studies.{STUDIES[w.study].model}.figures"
        ),
    script:
        "../scripts/draw_figures.py"


rule compose_report:
    input:
        tables=RESULT_TABLES,
        notices=NOTICES,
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
        kind=setting("model"),
        settings=lambda w: plain(report_settings(PROVENANCE[w.study]["settings"])),
        code=lambda w: fingerprint(
            "compose_report", f"scrflow.studies.{STUDIES[w.study].model}.report"
        ),
    script:
        "../scripts/compose_report.py"


rule write_report:
    input:
        document="results/{study}/work/document.json",
        figures="results/{study}/figures",
        catalogue="results/{study}/work/figures.json",
        tables=RESULT_TABLES,
    output:
        page=report("results/{study}/report.html", caption="../report/page.rst", category="{study}"),
        workbook=report(
            "results/{study}/results.xlsx", caption="../report/workbook.rst", category="{study}"
        ),
        others=[
            "results/{study}/tables.tex",
            "results/{study}/provenance.json",
            "results/{study}/notices.json",
        ],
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
        provenance=lambda w: PROVENANCE[w.study],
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
        # A project without any of the papers' studies has no use for the scoreboard.
        scores=["results/reproduction.csv"] if set(PAPER_STUDIES) & set(study_files()) else [],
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
        absent=lambda w: LEDGER.absent_studies(),
        code=fingerprint("write_index"),
    script:
        "../scripts/write_index.py"
