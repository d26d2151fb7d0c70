"""conda-forge's optimized SUNDIALS, which every peer in C++ links to. SUNDIALS_PREFIX names another place for it."""
import os
import shlex
import sys
from pathlib import Path

from harness import ROOT, defined, output

PREFIX = Path(os.environ.get("SUNDIALS_PREFIX", ROOT / "bench/target/sundials")).resolve()
HEADER = PREFIX / "include/sundials/sundials_config.h"
LIBRARIES = ("cvodes", "sunlinsolklu", "core")


def includes():
    if not HEADER.exists():
        sys.exit("error: the peers need SUNDIALS. Install it with\n"
                 f"  micromamba create -y -p {shlex.quote(str(PREFIX))} -c conda-forge sundials=7")
    return ["-isystem", f"{PREFIX}/include", "-isystem", f"{PREFIX}/include/suitesparse"]


def libraries():
    """They go by their paths, so that no other build of them can be linked."""
    return [*(f"{PREFIX}/lib/libsundials_{name}.so" for name in LIBRARIES), f"-Wl,-rpath,{PREFIX}/lib"]


def versions():
    return f"SUNDIALS {defined(HEADER, 'SUNDIALS_VERSION')}, GCC {output('g++', '-dumpfullversion').strip()}"
