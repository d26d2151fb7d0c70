"""The peers: what they need, how they are built and run, and whether an answer is Costate's."""
import json
import math
import re
import shutil
import subprocess
import sys
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from harness import ROOT, java, output, tell

HERE = Path(__file__).resolve().parent
FOLDER = ROOT / "bench/target/peers"
FITTED = ("r3c2", "lynx-hare", "gasoil", "methanol", "robertson")
ROD = "heat-1000"
ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "PYTHONDONTWRITEBYTECODE": "1"}
SUNDIALS_HEADER = Path("/usr/include/sundials/sundials_config.h")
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
    variables: dict = field(default_factory=dict)
    family: str = ""
    seconds: float = 1.5

    @property
    def key(self):
        return f"{self.peer}: {self.work} {self.workload}"

    def trials(self, seconds, *setup):
        lines = output(*self.command, FOLDER, self.workload, seconds, *setup, **ONE_THREAD, **self.variables)
        return [trial for trial in map(json.loads, lines.splitlines()) if trial["setup"].startswith(self.family)]


@cache
def python():
    """Returns a Python that has scipy, or None. Debian installs it for its own, which may not be first on the PATH."""
    for program in (sys.executable, "/usr/bin/python3"):
        if shutil.which(program) and subprocess.run([program, "-c", "import scipy"], capture_output=True).returncode == 0:
            return program
    return None


def missing_packages():
    present = {"g++": shutil.which("g++"), "make": shutil.which("make"), "libsundials-dev": SUNDIALS_HEADER.exists(),
               "libceres-dev": CERES_HEADER.exists(), "python3-scipy": python()}
    return [package for package, found in present.items() if not found]


def defined(header, name):
    return re.search(rf'#define {name} "?([\d.]+)', header.read_text())[1]


def versions():
    ceres = ".".join(defined(CERES_HEADER, f"CERES_VERSION_{part}") for part in ("MAJOR", "MINOR", "REVISION"))
    scipy = output(python(), "-c", "import scipy; print(scipy.__version__)").strip()
    hipparchus = re.search(r"<hipparchus.version>(.*?)<", (ROOT / "pom.xml").read_text())[1]
    return (f"SUNDIALS {defined(SUNDIALS_HEADER, 'SUNDIALS_VERSION')}, Ceres Solver {ceres}, scipy {scipy}, "
            f"Hipparchus {hipparchus}, GCC {output('g++', '-dumpfullversion').strip()}")


def build(sundials):
    """Builds the native peers, and an optimized SUNDIALS if the folder of its sources is given."""
    tell("building the peers")
    targets = ["all"]
    if sundials:
        version, lists = defined(SUNDIALS_HEADER, "SUNDIALS_VERSION"), sundials / "src/cvodes/CMakeLists.txt"
        if not lists.exists() or version not in sundials.resolve().name:
            sys.exit(f"error: --sundials is {sundials}; give the folder sundials-{version} from `apt-get source sundials`")
        (FOLDER / "sundials").unlink(missing_ok=True)
        (FOLDER / "sundials").symlink_to(sundials.resolve())
        targets.append("../target/peers/libsundials_rebuilt.so")
    output("make", "-s", "-j2", "-C", HERE, *targets)


def entries(rebuilt):
    scipy = [python(), HERE / "scipy_fit.py"]
    # LD_PRELOAD would split a path at its spaces.
    preload = {"LD_LIBRARY_PATH": str(FOLDER), "LD_PRELOAD": "libsundials_rebuilt.so"}
    for peer, variables in [("cvodes", {})] + ([("cvodes-rebuilt", preload)] if rebuilt else []):
        yield from (Entry(peer, "fit", name, [FOLDER / "cvodes_ceres"], variables) for name in FITTED)
        yield Entry(peer, "gradient", ROD, [FOLDER / "cvodes_adjoint"], variables)
    yield from (Entry("scipy", "fit", name, scipy, family="lsim" if name == "r3c2" else "odeint") for name in FITTED)
    yield Entry("scipy-filters", "fit", "r3c2", scipy, family="modes")
    yield from (Entry("hipparchus", "fit", name, java("peers.HipparchusFit"), seconds=15) for name in FITTED)
    yield Entry("c", "gradient", "r3c2", [FOLDER / "r3c2_limit"])


def agrees(trial, answer):
    """Tells whether a trial has Costate's sum of squares, and each of its values within the allowance."""
    return ("values" in trial and math.isclose(trial["sumOfSquares"], answer["sumOfSquares"], rel_tol=SAME_COST)
            and len(trial["values"]) == len(answer["values"])
            and all(abs(a - b) <= room for a, b, room in zip(trial["values"], answer["values"], answer["allowances"])))
