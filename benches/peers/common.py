"""What the peer scripts share: a virtual environment for the peers, and our own binary."""

import json
import os
import subprocess
import sys
import venv
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).resolve()
VENV = TARGET / "peers"


def enter_venv(*requirements: str) -> None:
    """Installs the requirements in target/peers, and restarts this script there if need be."""
    if Path(sys.prefix).resolve() == VENV.resolve():
        return
    python = VENV / "bin" / "python"
    if not python.exists():
        venv.create(VENV, with_pip=True)
    install = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    subprocess.run([python, *install, *requirements], check=True)
    os.execv(python, [str(python), *sys.argv])


def binary() -> Path:
    """The command named by LAYOUTKIT, or else a fresh release build."""
    if "LAYOUTKIT" in os.environ:
        return Path(os.environ["LAYOUTKIT"])
    build = ["cargo", "build", "--release", "--quiet", "--bin", "layoutkit"]
    subprocess.run(build, cwd=ROOT, check=True)
    return TARGET / "release" / "layoutkit"


def run_json(command: Path, *arguments: object) -> Any:
    """The result of one run of the command with --json."""
    words = [str(command), *map(str, arguments), "--json"]
    return json.loads(subprocess.run(words, stdout=subprocess.PIPE, check=True).stdout)


def scoreboard(data: Path, table: str) -> list[list[str]]:
    """The cells of each row of a table, from the scoreboard named by SCOREBOARD or a new build."""
    run = ["cargo", "run", "--release", "--quiet", "--package", "layoutkit-benches", "--"]
    program = [os.environ["SCOREBOARD"]] if "SCOREBOARD" in os.environ else run
    words = [*program, str(data.resolve()), table]
    text = subprocess.run(words, cwd=ROOT, stdout=subprocess.PIPE, check=True, text=True).stdout
    rows = [line.strip("| ").split(" | ") for line in text.splitlines() if line.startswith("| ")]
    return rows[1:]
