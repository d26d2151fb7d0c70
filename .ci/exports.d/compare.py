"""Runs what `costate export` writes, and compares it with `costate simulate`. Takes the command and a work folder."""

import ctypes
import importlib.util
import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
from scipy import signal

COSTATE, WORK = sys.argv[1], Path(sys.argv[2])
HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
HOUSE = ROOT / "examples" / "house"


def costate(*arguments):
    return subprocess.run([COSTATE, *map(str, arguments)], check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def write(name, text):
    (WORK / name).write_text(text, encoding="utf-8")
    return WORK / name


def load(path):
    spec = importlib.util.spec_from_file_location(path.stem, path)
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def with_c_formulas(python, source):
    """Returns the Python module with the compiled C in place of its formulas and values, so one driver runs both."""
    library = source.with_suffix(".so")
    flags = "-std=c99 -pedantic -Wall -Wextra -Werror -O1 -shared -fPIC".split()
    subprocess.run(["cc", *flags, source, "-o", library, "-lm"], check=True)
    c, module = ctypes.CDLL(str(library)), load(python)

    def call(function, *arguments):
        function(*(ctypes.c_double(a) if np.isscalar(a) else ctypes.c_void_p(a.ctypes.data) for a in arguments))
        return arguments[-1]

    module._initial = lambda t, x, u, p, out: call(c.model_initial_state, p, out)
    module._rates = lambda *arguments: call(c.model_rates, *arguments)
    module._jacobian = lambda *arguments: call(c.model_jacobian, *arguments)
    module._outputs = lambda *arguments: call(c.model_outputs, *arguments)
    module.PARAMETERS[:] = (ctypes.c_double * len(module.PARAMETERS)).in_dll(c, "model_parameters")
    for kind, names in ("state", module.STATES), ("output", module.OUTPUTS), ("parameter", module.PARAMETER_NAMES):
        listed = (ctypes.c_char_p * (len(names) + 1)).in_dll(c, f"model_{kind}_names")
        assert list(listed) == [name.encode() for name in names] + [None], list(listed)
    return module


def agree(what, found, expected, tolerance):
    """Compares each column with its own size."""
    error = np.max(np.abs(found - expected) / np.maximum(np.abs(expected).max(axis=0), 1e-300))
    print(f"exports: {what} differs by {error:.1e}")
    assert error < tolerance, what


def check_code(name, model, columns, changes):
    rows = zip(*columns.values())
    data = write(name + ".csv", "\n".join([",".join(columns), *(",".join(map(str, row)) for row in rows)]))
    series = json.loads(costate("simulate", model, data, "--tolerance", 1e-10, "--json"))["series"]
    python = write(name + ".py", costate("export", model, "--format", "python"))
    c = write(name + ".c", costate("export", model, "--format", "c"))
    for language, module in ("Python", load(python)), ("C", with_c_formulas(python, c)):
        p = module.parameters(changes)
        states, outputs = module.simulate(columns["t"], columns, p=p, atol=1e-15)
        expected = np.array([series[name] for name in module.STATES + module.OUTPUTS]).T
        agree(f"{name} in {language}: the trajectory", np.hstack([states, outputs]), expected, 1e-6)
        t, x, u = columns["t"][-1], states[-1], [columns[name][-1] for name in module.INPUTS]
        slopes = [
            (module.rates(t, x + step, u, p) - module.rates(t, x - step, u, p)) / (2 * step.sum())
            for step in np.diag(1e-5 * x)
        ]
        agree(f"{name} in {language}: the Jacobian", module.jacobian(t, x, u, p), np.array(slopes).T, 1e-6)


def check_matrices(model, period):
    matrices = json.loads(costate("export", model, "--format", "matrices", "--json"))
    steps = json.loads(costate("export", model, "--format", "matrices", "--sample-period", period, "--json"))
    expected = signal.cont2discrete([np.array(matrices[name]) for name in "ABCD"], period)
    for name, matrix in zip("AB", expected):
        agree(f"the discrete {name}", np.array(steps[name]), matrix, 1e-12)


times, random = np.arange(0, 6, 0.5), np.random.default_rng(1)
inputs = {"out": random.integers(0, 2, 12), "int": random.normal(size=12), "p": random.normal(size=12)}
check_code("functions", HERE / "functions.model", {"t": times, **inputs}, {})
check_code("stiff", HERE / "stiff.model", {"t": [0, 0.4, 4, 40, 400]}, {})

fit = write("house.json", costate("fit", HOUSE / "house.model", HOUSE / "house.csv", "--json"))
log = np.genfromtxt(HOUSE / "house.csv", delimiter=",", names=True, max_rows=72)
check_code("house", fit, {name: log[name] for name in log.dtype.names}, {"first(indoor)": log["indoor"][0]})
check_matrices(fit, 900)

# The manual's example, on the house.py from above. The data has noise of 0.05 K.
sys.modules["house"] = load(WORK / "house.py")
os.chdir(ROOT)
example = {}
exec((ROOT / "docs" / "export.md").read_text(encoding="utf-8").split("```python")[1].split("```")[0], example)
assert np.sqrt(np.mean((example["outputs"][:, 0] - example["log"]["indoor"]) ** 2)) < 0.055
