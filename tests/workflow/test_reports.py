"""One study with awkward names, seen through everything that people read."""

import re
import shutil
import subprocess
import zipfile

import pytest
from python_calamine import CalamineWorkbook

from browser import in_browser
from support import result, scrflow, synthetic_panel, write_study

pytestmark = [pytest.mark.workflow, pytest.mark.xdist_group("reports")]
NAMES = ["<b>Fire</b> & theft", "=1+2", "Hastalık/Sağlık $x_$", "../up", "[a]\\input{b} 5%"]
MEASURE = """{
  overflow: frame.documentElement.scrollWidth - frame.documentElement.clientWidth,
  images: all("img").map(image => image.naturalWidth),
  uncaptioned: all("figure").filter(f => !f.querySelector("figcaption").textContent).length,
  dead_links: all("nav a").filter(a => !frame.querySelector(a.hash)).length,
  bold: all("b").length,
  nan: /\\b(nan|inf|None)\\b/.test(frame.body.innerText),
}"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    project = tmp_path_factory.mktemp("names") / "project"
    project.mkdir()
    panel = synthetic_panel(NAMES, periods=14, freq="Y", entity="../<i>Acme</i>")
    panel.to_csv(project / "data.csv", index=False)
    figures = {"dpi": 50, "formats": ["svg"]}
    data = {"source": "table", "path": "data.csv"}
    write_study(
        project, data=data, methods="calibrated", synthetic=True, draws=1000, figures=figures
    )
    scrflow("run", "-d", project)
    return project / "results/study"


def test_names_never_become_paths(folder):
    project = folder.parents[1]
    assert [path.name for path in project.parent.iterdir()] == ["project"]
    assert {p.name for p in project.iterdir()} == {".snakemake", "config", "data.csv", "results"}
    assert {p.name for p in folder.parent.iterdir()} == {
        ".logs",
        ".receipts",
        "index.html",
        "study",
    }
    assert all(re.fullmatch(r"[\w.-]+", path.name, re.ASCII) for path in folder.rglob("*"))
    assert set(result(project, "volumes").line) == set(NAMES)


def test_names_stay_text_in_the_workbook_and_the_figures(folder):
    rows = (
        CalamineWorkbook.from_path(folder / "results.xlsx").get_sheet_by_name("volumes").to_python()
    )
    assert {row[1] for row in rows[1:]} == set(NAMES) and isinstance(rows[1][3], float)
    with zipfile.ZipFile(folder / "results.xlsx") as workbook:
        sheets = [workbook.read(name) for name in workbook.namelist() if "worksheets/sheet" in name]
    assert not any(b"<f>" in sheet for sheet in sheets)
    assert all(b'state="frozen"' in sheet for sheet in sheets[1:])
    drawn = (folder / "figures/loss-ratios.svg").read_text()
    assert "Sağlık $x_$" in drawn and "<b>" not in drawn and "SYNTHETIC" in drawn


def test_names_stay_text_in_latex(folder):
    text = (folder / "tables.tex").read_text()
    assert r"\textless{}b\textgreater{}Fire\textless{}/b\textgreater{} \& theft" in text
    assert r"Sağlık \$x\_\$" in text and r"\input" not in text
    assert text.count("Synthetic data") == text.count(r"\caption") > 3


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_the_latex_compiles(folder, tmp_path):
    shutil.copy(folder / "tables.tex", tmp_path)
    paper = (
        r"\documentclass{article}\usepackage{longtable}\begin{document}\input{tables}\end{document}"
    )
    (tmp_path / "paper.tex").write_text(paper)
    done = subprocess.run(
        ["pdflatex", "-halt-on-error", "paper.tex"], cwd=tmp_path, capture_output=True, check=False
    )
    assert done.returncode == 0, done.stdout[-1000:]


@pytest.mark.parametrize("width", [375, 1280])
def test_the_page_in_a_browser(folder, width):
    seen = in_browser(folder / "report.html", MEASURE, width)
    images = seen.pop("images")
    assert len(images) >= 5 and all(images)
    assert seen == {"overflow": 0, "uncaptioned": 0, "dead_links": 0, "bold": 0, "nan": False}


def test_snakemakes_own_report_has_captions(folder, tmp_path):
    scrflow("run", "-d", folder.parents[1], "--", "--report", tmp_path / "all.html")
    assert "with a summary sheet" in (tmp_path / "all.html").read_text()
