"""Pages as Chromium shows them."""

import html
import json
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

OPTIONS = [
    "--headless",
    "--no-sandbox",
    "--allow-file-access-from-files",
    "--disable-background-networking",
    "--dump-dom",
]
SCRIPT = """<script>addEventListener("load", () => {
  const frame = document.querySelector("iframe").contentDocument;
  const all = selector => [...frame.querySelectorAll(selector)];
  document.body.textContent = JSON.stringify(EXPRESSION);
})</script>"""


def in_browser(page, expression, width=1280):
    """The value of a JavaScript `expression`, which may use the page's `frame` and `all`."""
    names = ["chromium", "chromium-browser", "google-chrome"]
    browser = next(filter(None, map(shutil.which, names)), None)
    if browser is None:
        pytest.skip("neither Chromium nor Chrome is installed")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        shutil.copy(page, Path(folder, "page.html"))
        frame = Path(folder, "frame.html")
        frame.write_text(
            f'<iframe src="page.html" width="{width}" height="800"></iframe>'
            + SCRIPT.replace("EXPRESSION", expression)
        )
        command = [browser, *OPTIONS, f"--user-data-dir={folder}/profile", frame.as_uri()]
        shown = subprocess.run(command, capture_output=True, text=True, check=True, timeout=120)
    return json.loads(html.unescape(re.search(r"<body>(.*)</body>", shown.stdout)[1]))
