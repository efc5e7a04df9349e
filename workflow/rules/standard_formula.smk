# standard_formula, from its tables to the result tables.


rule assess_standard_formula:
    output:
        tables=tables(*KINDS["standard_formula"].tables),
        notices="results/{study}/work/notices/results.json",
    log:
        "results/{study}/logs/assess_standard_formula.log",
    wildcard_constraints:
        study=studies_of("standard_formula"),
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=30,
    params:
        settings=lambda w: plain(STUDIES[w.study].for_assessment()),
        checksums=lambda w: checksums(w, STUDIES[w.study].input_files()),
        code=fingerprint("assess_standard_formula"),
    script:
        "../scripts/assess_standard_formula.py"
