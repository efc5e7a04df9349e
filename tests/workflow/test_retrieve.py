"""From the stand-in's files to results, and no request but those that the user asked for."""

import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from stand_in import Reply, eiopa_csv, ine_csv
from support import CHECKOUT, QUICK, result, scrflow, write_study

pytestmark = pytest.mark.workflow


def snakemake(*arguments, ok=True):
    command = [sys.executable, "-m", "snakemake", "-s", CHECKOUT / "Snakefile", "-c1", *arguments]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert (done.returncode == 0) == ok, done.stderr
    return done.stderr


def test_only_a_named_retrieve_rule_or_fetch_downloads(here, publisher):
    study = yaml.safe_load((CHECKOUT / "config/studies/spain-market.yaml").read_text())
    study["data"]["url"] = publisher.serve("/eiopa", eiopa_csv(), eiopa_csv(), eiopa_csv(200))
    study["data"]["deflate"]["url"] = publisher.serve("/ine", Reply(status=404), ine_csv())
    write_study(here, **study, **QUICK, methods=["calibrated"])
    assert "scrflow fetch" in scrflow("check") and "is skipped" in scrflow("run", "--", "-F")
    snakemake("-n", "retrieve")
    assert "Retrieve first" in snakemake("retrieve", "all", ok=False)
    assert not publisher.requested

    # Without `if_missing`, missing files stop every other target.
    del study["data"]["if_missing"]
    write_study(here, **study, **QUICK, methods=["calibrated"])
    snakemake("retrieve_eiopa_statistics")
    assert publisher.requested == ["/eiopa"]
    assert "404" in snakemake("retrieve_ine", ok=False)
    scrflow("fetch")
    scrflow("run")
    assert result(here, "panel").earned_premium.iloc[-1] == 100 and len(publisher.requested) == 4

    snakemake("retrieve")
    assert "Replaced" in Path("results/.logs/retrieve.log").read_text()
    assert "study/report.html" not in Path("results/index.html").read_text()
    scrflow("run")
    assert result(here, "panel").earned_premium.iloc[-1] == 200 and len(publisher.requested) == 6
