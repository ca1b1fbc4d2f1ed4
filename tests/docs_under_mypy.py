"""Checks the Python of the README, the docs and typed_script.py, as a user's mypy would."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.scripts import SCRIPTS
from tests.walls import ROOT

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        for name, code in SCRIPTS.items():
            if name.endswith(".md"):
                module = name.removesuffix(".md").replace("-", "_").replace("/", "_")
                Path(folder, f"{module}_page.py").write_text(code, encoding="utf-8")
        shutil.copy(ROOT / "tests" / "typed_script.py", folder)
        options = ["--follow-imports=silent", "--ignore-missing-imports", "."]
        command, path = [sys.executable, "-m", "mypy", *options], {"MYPYPATH": str(ROOT)}
        sys.exit(subprocess.run(command, cwd=folder, env=os.environ | path).returncode)
