"""The tables of docs/benchmarks.md. `ours` holds Costate's times by workload, and `theirs` the peers' by key."""
from harness import digits, duration, table
from programs import FITTED, ROD

SPEEDUPS = [("fit", name) for name in FITTED] + [("gradient", ROD)]
HARDER = {"hipparchus": "Hipparchus", "scipy-filters": "scipy, modes by hand"}


def title(work, workload):
    return f"{'Fit' if work == 'fit' else 'Gradient of'} `{workload}`"


def ratio(our_time, their_time):
    if our_time <= their_time:
        return f"{digits(their_time / our_time)}× faster"
    return f"{digits(our_time / their_time)}× slower"


def cell(theirs, key, our_time=None):
    if key not in theirs:
        return "-"
    if theirs[key] is None:
        return "no optimum"
    return duration(theirs[key]) + (f" ({ratio(our_time, theirs[key])})" if our_time else "")


def speedups(ours, theirs):
    for work, workload in SPEEDUPS:
        keys = [f"{peer}: {work} {workload}" for peer in ("cvodes", "scipy")]
        time, best = ours[workload][work], min((theirs[key] for key in keys if theirs.get(key)), default=None)
        yield [title(work, workload), duration(time), *(cell(theirs, key) for key in keys),
               ratio(time, best) if best else "-"]


def limits(ours, theirs):
    time, limit = ours["r3c2"]["gradient"], theirs["c: gradient r3c2"]
    if limit:
        yield [title("gradient", "r3c2"), duration(time), f"hand-written C: {duration(limit)}", "-", ratio(time, limit)]
    script, again = theirs["script"], ours["command"]
    yield ["Whole command on `r3c2`", duration(again), "-", f"a script: {duration(script)}",
           ratio(again, script)]


def harder_peers(ours, theirs):
    rows = [[title("fit", name), duration(ours[name]["fit"]),
             *(cell(theirs, f"{peer}: fit {name}", ours[name]["fit"]) for peer in HARDER)] for name in FITTED]
    return table(["Work", "Costate", *HARDER.values()], rows)


def gradients(ours):
    for name in (*FITTED, ROD):
        cost, gradient = ours[name]["cost"], ours[name]["gradient"]
        yield [f"`{name}`", duration(cost), duration(gradient), digits(gradient / cost)]


def markdown(ours, theirs):
    header = ["Work", "Costate", "CVODES + Ceres", "scipy", "Against the faster"]
    return "\n".join([
        table(header, [*speedups(ours, theirs), *limits(ours, theirs)]),
        "Peers that take more work from their user. In brackets is how Costate compares.\n",
        harder_peers(ours, theirs),
        table(["Workload", "Cost", "Cost and gradient", "Ratio"], gradients(ours))])
