# scrflow: one set of results for each file in config/studies/.

import atexit
import gc
import os
import sys
from pathlib import Path

from snakemake.utils import min_version

min_version("9.27")

# Collecting all of Snakemake's objects at exit would be a fifth of a run with nothing to do.
atexit.register(gc.freeze)
# Nor need the collector search them while the rules and the library load.
gc.freeze()

# A user's own Python files in the project folder must not be imported in place of libraries.
sys.path[:] = [entry for entry in sys.path if Path(entry).resolve() != Path.cwd()]
os.environ.update(PYTHONSAFEPATH="1", PYTHONUTF8="1")

# A checkout runs its own library, here and in its jobs, whatever else is installed.
LIBRARY = Path(workflow.basedir, "workflow")
if (LIBRARY / "scrflow").is_dir():
    sys.path.insert(0, str(LIBRARY))
    os.environ.update(
        PYTHONPATH=os.pathsep.join(filter(None, [str(LIBRARY), os.getenv("PYTHONPATH")]))
    )


report: "workflow/report/workflow.rst"


include: "workflow/rules/launching.smk"
include: "workflow/rules/common.smk"
include: "workflow/rules/records.smk"
include: "workflow/rules/cluster.smk"
include: "workflow/rules/retrieve.smk"
include: "workflow/rules/data.smk"
include: "workflow/rules/premium_risk_margins.smk"
include: "workflow/rules/premium_risk_capital.smk"
include: "workflow/rules/underwriting_risk.smk"
include: "workflow/rules/standard_formula.smk"
include: "workflow/rules/fitted_kinds.smk"
include: "workflow/rules/move.smk"
include: "workflow/rules/validation.smk"
include: "workflow/rules/report.smk"


rule all:
    default_target: True
    input:
        "results/index.html",
