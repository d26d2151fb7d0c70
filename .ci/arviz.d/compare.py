"""Compares what ArviZ makes of saved chains with the JSON of the same run. The data is simulated."""
import json
import math
import os
import random
import subprocess
import sys
from pathlib import Path

import arviz

COSTATE, WORK = sys.argv[1], Path(sys.argv[2])
# The chains are read by the manual's own lines, which look for the folder "chains".
READING = (Path(__file__).resolve().parents[2] / "docs" / "sampling.md").read_text(encoding="utf-8").split("```python")[1].split("```")[0]
os.chdir(WORK)

# Each name in the model, with its variable and index in ArviZ.
NAMES = {"a[1]": ("a", 0), "a[2]": ("a", 1), "y(0)@A.1": ("y(0)@A_1",), "y(0)@B, C": ("y(0)@B__C",), "noise_sd": ("noise_sd",),
         "half_life": ("half_life",)}
MODEL = """parameter a[1..2] = 0.5 in [0, 5]
y' = -a[1]*y + a[2]
y(0) = 3 in [0, 10]: per experiment
observe y
report half_life = log(2)/a[1]
"""

noise = random.Random(1)
rows = [f'"{group}",{t},{0.5 + start * math.exp(-0.6 * t) + noise.gauss(0, 0.3):.3f}'
        for group, start in (("A.1", 4), ("B, C", 2)) for t in range(7)]
(WORK / "decay.csv").write_text("\n".join(["run,t,y", *rows]) + "\n")
(WORK / "decay.model").write_text(MODEL)

# A short run of odd length with long steps has the divergences and the poor figures that a good one lacks.
for options in ([], ["--draws", "75", "--warm-up", "20", "--acceptance", "0.3"]):
    done = subprocess.run([COSTATE, "sample", WORK / "decay.model", WORK / "decay.csv", "--group", "run", "--json",
                           "--output", WORK / "chains", *options], stdout=subprocess.PIPE, encoding="utf-8")
    ours = json.loads(done.stdout)
    example = {}
    exec(READING, example)
    read = example["chains"]
    assert int(read.sample_stats["diverging"].sum()) == ours["divergences"]
    marginals = ours["parameters"] | ours["reports"]
    assert marginals.keys() == NAMES.keys(), marginals.keys()
    for name, (variable, *index) in NAMES.items():
        draws = read.posterior[variable].values[(..., *index)]
        theirs = {"mean": draws.mean(), "sd": draws.std(ddof=1), "rHat": arviz.rhat(draws), "ess": arviz.ess(draws),
                  "essTail": arviz.ess(draws, method="tail", prob=(0.05, 0.95))}
        for figure, value in theirs.items():
            assert math.isclose(value, marginals[name][figure], rel_tol=1e-6), (name, figure, value, marginals[name])
    print(f"ArviZ {arviz.__version__} agrees: {ours['status']}, {ours['divergences']} divergences")
