# The move since an earlier result, for a study of any kind that names one.

from scrflow.studies.common.earlier import without_presentation
from scrflow.studies.registry import move_inputs


# The earlier result's checksums are in the provenance.
rule explain_move:
    input:
        current=lambda w: [f"results/{w.study}/{name}" for name in move_inputs(STUDIES[w.study])],
    output:
        tables=tables("move"),
        notices="results/{study}/work/notices/move.json",
    log:
        "results/{study}/logs/explain_move.log",
    wildcard_constraints:
        study="|".join(re.escape(name) for name in STUDIES if STUDIES[name].earlier) or "(?!)",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=SIMULATION_MEGABYTES,
        # Up to five fits and simulations of each entity, one after the other.
        runtime=lambda w: 5 * SIMULATION_MINUTES(w),
    params:
        provenance=lambda w: without_presentation(PROVENANCE[w.study]),
        code=lambda w: fingerprint("explain_move", f"scrflow.studies.{STUDIES[w.study].model}.move"),
    script:
        "../scripts/explain_move.py"
