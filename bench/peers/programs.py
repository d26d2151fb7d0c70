"""The peers: what they need, how they are built and run, and whether an answer is Costate's."""
import json
import math
import re
import shlex
import shutil
import subprocess
import sys
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import sundials
from harness import ONE_THREAD, ROOT, defined, java, output, tell

HERE = Path(__file__).resolve().parent
FOLDER = ROOT / "bench/target/peers"
FITTED = ("r3c2", "lynx-hare", "gasoil", "methanol", "robertson")
ROD = "heat-1000"
CERES_HEADER = Path("/usr/include/ceres/version.h")
# The share by which a sum of squares may differ from Costate's.
SAME_COST = 2e-5


@dataclass
class Entry:
    """One peer on one workload. Only set-ups whose description starts with `family` compete."""

    peer: str
    work: str
    workload: str
    command: list
    family: str = ""
    seconds: float = 1.5

    @property
    def key(self):
        return f"{self.peer}: {self.work} {self.workload}"

    def trials(self, seconds, *setup):
        lines = output(*self.command, FOLDER, self.workload, seconds, *setup, **ONE_THREAD)
        return [trial for trial in map(json.loads, lines.splitlines()) if trial["setup"].startswith(self.family)]


@cache
def python():
    """Returns a Python that has scipy, or None. Debian installs it for its own, which may not be first on the PATH."""
    for program in (sys.executable, "/usr/bin/python3"):
        if shutil.which(program) and subprocess.run([program, "-c", "import scipy"], capture_output=True).returncode == 0:
            return program
    return None


def missing_packages():
    present = {"g++": shutil.which("g++"), "make": shutil.which("make"), "libceres-dev": CERES_HEADER.exists(),
               "python3-scipy": python()}
    return [package for package, found in present.items() if not found]


def versions():
    ceres = ".".join(defined(CERES_HEADER, f"CERES_VERSION_{part}") for part in ("MAJOR", "MINOR", "REVISION"))
    scipy = output(python(), "-c", "import scipy; print(scipy.__version__)").strip()
    hipparchus = re.search(r"<hipparchus.version>(.*?)<", (ROOT / "pom.xml").read_text())[1]
    return f"{sundials.versions()}, Ceres Solver {ceres}, scipy {scipy}, Hipparchus {hipparchus}"


def build():
    tell("building the peers")
    output("make", "-s", "-j2", "-C", HERE, CVODES=shlex.join(sundials.includes() + sundials.libraries()))


def entries():
    scipy = [python(), HERE / "scipy_fit.py"]
    yield from (Entry("cvodes", "fit", name, [FOLDER / "cvodes_ceres"]) for name in FITTED)
    yield Entry("cvodes", "gradient", ROD, [FOLDER / "cvodes_adjoint"])
    yield from (Entry("scipy", "fit", name, scipy, family="lsim" if name == "r3c2" else "odeint") for name in FITTED)
    yield Entry("scipy-filters", "fit", "r3c2", scipy, family="modes")
    yield from (Entry("hipparchus", "fit", name, java("peers.HipparchusFit"), seconds=15) for name in FITTED)
    yield Entry("c", "gradient", "r3c2", [FOLDER / "r3c2_limit"])


def agrees(trial, answer):
    """Tells whether a trial has Costate's sum of squares, and each of its values within the allowance."""
    return ("values" in trial and math.isclose(trial["sumOfSquares"], answer["sumOfSquares"], rel_tol=SAME_COST)
            and len(trial["values"]) == len(answer["values"])
            and all(abs(a - b) <= room for a, b, room in zip(trial["values"], answer["values"], answer["allowances"])))
