import pytest

from small_project import succeed, write_project


@pytest.fixture(scope="session")
def last_quarter(tmp_path_factory):
    """A small project after a clean build. Copy it before changing it."""
    folder = write_project(tmp_path_factory.mktemp("last"))
    succeed(folder)
    return folder
