"""Write the rule graph into architecture.md, from Snakemake's own: `make docs`."""

import os
import re
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from scrflow.cli.init import start_project

PAGE = Path(__file__).with_name("architecture.md")
SNAKEFILE = Path(__file__).parents[1] / "Snakefile"
GRAPH = re.compile(r"(?<=```mermaid\n).*?(?=```)", re.DOTALL)
# Snakemake shows no edge for a file that a rule takes out of the checkpoint's folder.
CHECKPOINT, ITS_READERS = (
    "compute_loss_ratios",
    "fit_sarima fit_calibrated fit_margin backtest_line assess_robustness",
)
Edges = set[tuple[str, str]]


def _project_with_every_rule(folder: Path) -> None:
    start_project(folder, None)
    for name in ("turkey-synthetic", "us-market"):
        (folder / f"config/studies/{name}.yaml").unlink()
    (folder / "config/studies/lines.yaml").write_text(
        "model: premium_risk\nmethods: [calibrated, sarima, hybrid, other]\n"
        "data: {source: table, path: resources/examples/synthetic-quarters.csv}\n"
        "earlier: earlier\n"
    )
    # All that the rules ask of an earlier result before they run.
    (folder / "earlier").mkdir()
    (folder / "earlier/capital.csv").touch()
    (folder / "earlier/provenance.json").write_text(
        '{"study": "", "synthetic": false, "inputs": {}, "versions": {}, '
        '"settings": {"model": "premium_risk"}}'
    )
    package = folder / "site/other-1.dist-info"
    package.mkdir(parents=True)
    (package / "METADATA").write_text("Name: other\nVersion: 1\n")
    (package / "entry_points.txt").write_text("[scrflow.margins]\nother = other:Margin\n")


def _rules_and_edges() -> tuple[set[str], Edges]:
    with TemporaryDirectory() as name:
        folder = Path(name)
        _project_with_every_rule(folder)
        search_path = os.pathsep.join([str(folder / "site"), os.getenv("PYTHONPATH", "")])

        def snakemake(*arguments: str) -> str:
            command = [sys.executable, "-m", "snakemake", "-s", str(SNAKEFILE), "-d", name, "-c1"]
            environment = os.environ | {"PYTHONPATH": search_path}
            return subprocess.check_output(
                [*command, "-q", "all", *arguments], env=environment, text=True
            )

        # The jobs behind the checkpoint are known only once it has run.
        snakemake("--", "results/lines/loss_ratios.csv")
        dot = snakemake(
            "--rulegraph",
            "dot",
            "--",
            "all",
            "known_truth",
            "schedule_p_evidence",
            "run_off_evidence",
            "results/lines/backtest_full.csv",
        )
    rules = dict(re.findall(r'(\d+)\[label = "(\w+)"', dot))
    edges = {(rules[first], rules[second]) for first, second in re.findall(r"(\d+) -> (\d+)", dot)}
    return set(rules.values()), edges


def _after(rule: str, edges: Edges) -> set[str]:
    following = {second for first, second in edges if first == rule}
    return following.union(*(_after(each, edges) for each in following))


def rule_graph() -> str:
    """Without the edges that a longer path implies."""
    rules, edges = _rules_and_edges()
    edges |= {(CHECKPOINT, rule) for rule in ITS_READERS.split()}
    implied = {(first, later) for first, second in edges for later in _after(second, edges)}
    lines = [f"  {first} --> {second}\n" for first, second in sorted(edges - implied)]
    lines += [f"  {rule}\n" for rule in sorted(rules.difference(*edges))]
    return "flowchart TD\n" + "".join(lines)


if __name__ == "__main__":
    PAGE.write_text(GRAPH.sub(rule_graph(), PAGE.read_text(encoding="utf-8")), encoding="utf-8")
