"""Why Slurm ended a job, and the mend."""

from collections.abc import Sequence

# Slurm's states. A job in the state FAILED ended by itself, and has told its own error.
ENDINGS = {
    "CANCELLED": "was cancelled on the cluster. Run again: finished jobs are kept.",
    "NODE_FAIL": "lost its node of the cluster. Run again: finished jobs are kept.",
    "TIMEOUT": "ran out of time on the cluster. Add `-- --set-resources {rule}:runtime=MINUTES`.",
    "OUT_OF_MEMORY": (
        "ran out of memory on the cluster. Add `-- --set-resources {rule}:mem_mb=MEGABYTES`."
    ),
}


def why_ended(rules: Sequence[str], message: str) -> str | None:
    """`rules` are those of one Slurm job, and `message` is the Slurm plugin's about it."""
    for state, ending in ENDINGS.items():
        if f"'{state}'" in message:
            return f"{' with '.join(rules)} {ending.format(rule=rules[-1])}"
    return None
