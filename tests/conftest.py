import os
from pathlib import Path

import pytest
from hypothesis import settings

from english_fragments import fragments
from scrflow.core import notices
from stand_in import serving

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=100)
settings.load_profile("seeded")
# Tests run side by side, and the matrices are tiny.
os.environ.setdefault("OMP_NUM_THREADS", "1")


@pytest.fixture(scope="session")
def real_data():
    folder = os.environ.get("SCRFLOW_REAL_DATA")
    if not folder:
        pytest.skip("SCRFLOW_REAL_DATA does not name a folder of real third-party files")
    return Path(folder).resolve()


@pytest.fixture(autouse=True)
def translatable_notices(monkeypatch):
    """Every notice that any test raises in process must be wholly translatable."""
    as_arguments, found = notices.as_arguments, set()

    def checked(values):
        arguments = as_arguments(values)
        found.update(text for item in arguments.items() for text in fragments(*item))
        return arguments

    monkeypatch.setattr(notices, "as_arguments", checked)
    yield
    assert not found, f"Make these arguments of a notice phrases: {sorted(found)}"


@pytest.fixture
def here(tmp_path, monkeypatch):
    """An empty working directory."""
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def publisher(monkeypatch):
    """A stand-in for the publishers' sites. Every test that downloads must use it."""
    with serving(monkeypatch) as server:
        yield server
