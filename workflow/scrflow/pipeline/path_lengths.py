"""Windows cannot open a path of 260 characters, unless long paths are switched on."""

import sys
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from scrflow.core.errors import ScrflowError


@cache
def longest_path() -> int | None:
    """None where no path of ours can be too long."""
    if sys.platform == "win32":
        import winreg

        settings = r"SYSTEM\CurrentControlSet\Control\FileSystem"
        try:
            with winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE, settings) as key:
                if winreg.QueryValueEx(key, "LongPathsEnabled")[0]:
                    return None
        except OSError:
            pass
        return 259
    return None


def refuse_long_paths(files: Iterable[str]) -> None:
    if (limit := longest_path()) is None:
        return
    path = Path.cwd() / max(files, key=len, default="")
    if (excess := len(str(path)) - limit) > 0:
        raise ScrflowError(
            f"The path {path} is {excess} characters too long for Windows. Move the project to a "
            "folder with a shorter path, or switch on long paths."
        )
