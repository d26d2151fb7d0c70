"""Builds and runs the peer of one problem, and keeps its results."""
import hashlib
import json
import os
import resource
import signal
import subprocess
from pathlib import Path

import sundials
from harness import ONE_THREAD, duration, java, output, tell

HERE = Path(__file__).resolve().parent
FLAGS = ("-O3", "-march=native", "-DNDEBUG")
METHODS = ("run", "forward", "adjoint")


def export(problems):
    """Writes each problem's C and data into its folder, and returns the problems that the peer can take."""
    for problem in problems:
        problem.folder.mkdir(parents=True, exist_ok=True)
        (problem.folder / "data.txt").unlink(missing_ok=True)
    output(*java("petab.PeerFiles"), *(path for problem in problems for path in (problem.yaml, problem.folder)))
    return [problem for problem in problems if (problem.folder / "data.txt").exists()]


def compiled(command, sources, folder):
    """Returns the object file of the first source. It is made again only if a source or the command has changed."""
    words = [*command, *FLAGS, "-I", str(HERE), "-c"]
    digest = hashlib.sha256(b"".join([repr([command, FLAGS]).encode(), *(source.read_bytes() for source in sources)]))
    target = folder / f"{sources[0].stem}-{digest.hexdigest()[:12]}.o"
    if not target.exists():
        output(*words, sources[0], "-o", target)
    return target


def build(folder):
    headers = [HERE / "model.h", HERE.parent / "peers/common.hpp", *sorted(HERE.glob("*.hpp"))]
    driver = compiled(["g++", "-std=c++17", "-Wall", "-Wextra", *sundials.includes()], [HERE / "peer.cpp", *headers],
                      folder.parent)
    model = compiled(["gcc"], [folder / "model.c", HERE / "model.h"], folder)
    output("g++", driver, model, *sundials.libraries(), "-o", folder / "peer")


def attempt(folder, method, seconds, limit):
    """Returns a method's time and answer, or why there is none."""
    def restrict():
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_CPU, (limit, limit + 1))

    done = subprocess.run([folder / "peer", folder / "data.txt", method, str(seconds)], preexec_fn=restrict,
                          env={**os.environ, **ONE_THREAD}, capture_output=True, encoding="utf-8")
    if done.returncode == -signal.SIGXCPU:
        return {"failure": f"over {limit} s"}
    if done.returncode != 0:
        tell(done.stderr[-600:])
        return {"failure": "fails"}
    return json.loads(done.stdout)


def measure(problem, seconds, limit):
    build(problem.folder)
    results = {method: attempt(problem.folder, method, seconds, limit) for method in METHODS}
    tell(f"peer: {problem.name}: " + ", ".join(
        f"{method} {result.get('failure') or duration(result['microseconds'])}" for method, result in results.items()))
    return {**results, "versions": sundials.versions()}
