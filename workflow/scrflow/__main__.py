import sys
from pathlib import Path

# `python -m` searches the current folder first, where a user's own random.py may lie.
if sys.path[0] == str(Path.cwd()):
    del sys.path[0]

from scrflow.cli.main import main

main()
