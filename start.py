"""Set femlite up in .venv and open the course: `python start.py`.

python start.py [OPTIONS]         the options go on to `femlite lab`
python start.py test [OPTIONS]    run the tests; the options go on to pytest
python start.py site [FOLDER]     build the static site, in _site unless a folder is named
"""

import os
import subprocess
import sys
from pathlib import Path

if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit("femlite needs Python 3.11 or later: see https://www.python.org/downloads/")

root = Path(__file__).resolve().parent
venv = root / ".venv"
python = str(venv / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))
tasks = {"test": ["-m", "pytest"], "site": [str(root / "tools" / "website" / "build.py")]}
task = sys.argv[1] if sys.argv[1:] and sys.argv[1] in tasks else ""  # also the extra that it needs

# The stamp records what was installed, so that later starts are quick and need no network.
stamp = venv / (f"installed-{task}" if task else "installed")
wanted = f"{root}\n".encode() + (root / "pyproject.toml").read_bytes()
if not (Path(python).exists() and stamp.exists() and stamp.read_bytes() == wanted):
    print("Installing into .venv. The first time takes a few minutes.", flush=True)
    if subprocess.call([sys.executable, "-m", "venv", str(venv)]):
        sys.exit("Could not make .venv. On Debian or Ubuntu, install the package python3-venv.")
    if subprocess.call(
        [python, "-m", "pip", "install", "-qe", f".[{task}]" if task else "."], cwd=root
    ):
        sys.exit("The installation failed (see above). Check the network, then run this again.")
    stamp.write_bytes(wanted)

if task == "test":
    os.chdir(root)
command = (
    [python, *tasks[task], *sys.argv[2:]]
    if task
    else [python, "-m", "femlite", "lab", *sys.argv[1:]]
)
if os.name == "posix":
    os.execv(python, command)
try:
    sys.exit(subprocess.call(command))
except KeyboardInterrupt:
    sys.exit(130)
