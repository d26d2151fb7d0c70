"""Costate's answers and times, through its command."""
import json
import math
import statistics
import sys
import time

from harness import ONE_THREAD, ROOT, output
from programs import FITTED, FOLDER, SAME_COST


def command(verb, workload):
    return [ROOT / "costate", verb, FOLDER / f"{workload}.model", FOLDER / f"{workload}.csv", "--json"]


def answer(work, workload):
    """Returns the optimum or the gradient, with how far a peer's may be from each value."""
    result = json.loads(output(*command(work, workload)))
    if work == "gradient":
        values = list(result["adjoint"].values())
        # Entries of one unit, as the rod's are, share a floor, since some of them pass through 0.
        floor = 0 if workload in FITTED else max(map(abs, values))
        return {"sumOfSquares": 2 * result["cost"], "values": values,
                "allowances": [1e-5 * max(abs(value), floor) for value in values]}
    estimates = result["parameters"].values()
    # A parameter on its bound has no standard error.
    return {"sumOfSquares": result["sumOfSquares"], "values": [each["value"] for each in estimates],
            "allowances": [1e-4 * abs(each["value"]) + 0.02 * (each["standardError"] or 0.05) for each in estimates]}


def times(workload):
    only = "cost,gradient,fit" if workload in FITTED else "cost,gradient"
    return json.loads(output(*command("bench", workload), "--only", only))["microseconds"]


def whole_command(words, optimum, runs=5):
    """Returns the median time of a process that fits, after one run that fills the caches."""
    taken = []
    for _ in range(runs + 1):
        before = time.perf_counter()
        printed = output(*words, **ONE_THREAD)
        taken.append(time.perf_counter() - before)
        if not math.isclose(json.loads(printed)["sumOfSquares"], optimum["sumOfSquares"], rel_tol=SAME_COST):
            sys.exit(f"error: {words[0]} {words[1]} missed the optimum")
    return 1e6 * statistics.median(taken[1:])
