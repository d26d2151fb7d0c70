"""Fits a workload with scipy's least_squares.

Usage: scipy_fit.py FOLDER WORKLOAD SECONDS [SETUP]. With no set-up named, each is tried.
"""
import itertools
import json
import statistics
import sys
import time
import warnings

import numpy as np
from scipy import integrate, linalg, optimize, signal

from scipy_models import NONLINEAR, building

TOLERANCE = 1e-8
DIFFERENCE = 1e-5
PATIENCE_SECONDS = 3


def by_odeint(model, data):
    """Returns the ways to run a model. Each gives the residuals, and their Jacobian times the scales or None."""
    times = np.union1d([0], data[:, 0])
    rows, states = len(data), len(model.size)
    weight, floor = np.array(model.weight), TOLERANCE * np.array(model.size)

    def state_jacobian(y, _, *p):
        return [row[:states] for row in model.slopes(y, *p)]

    def plain(p, _):
        y = integrate.odeint(model.rates, model.initial(p), times, tuple(p), state_jacobian, rtol=TOLERANCE, atol=floor)
        return (y[-rows:] * weight - data[:, 1:]).ravel(), None

    def with_sensitivities(p, scales):
        count = len(p)
        stacked, out = np.hstack([np.zeros((count, states)), np.diag(scales)]), np.empty((count + 1, states))
        flat, blocks = out.ravel(), np.zeros((count + 1, states, count + 1, states))
        diagonal = np.arange(count + 1)

        def rates(z, t):
            y = z[:states]
            stacked[:, :states] = z[states:].reshape(count, states)
            out[0] = model.rates(y, t, *p)
            np.dot(stacked, np.array(model.slopes(y, *p)).T, out=out[1:])
            return flat

        def jacobian(z, t):
            blocks[diagonal, :, diagonal, :] = state_jacobian(z[:states], t, *p)
            return blocks.reshape(flat.size, flat.size)

        # Initial values are constants or unknowns, so a difference gives their derivatives.
        first = np.array(model.initial(p))
        moved = [np.array(model.initial(list(p + row))) - first for row in np.diag(scales)]
        # A wide tolerance on the sensitivities lets the states alone choose the steps, as in Costate.
        z = integrate.odeint(rates, np.concatenate([first, *moved]), times, Dfun=jacobian, rtol=TOLERANCE,
                             atol=np.concatenate([floor, np.tile(1e6 * floor, count)]))
        z = z[-rows:].reshape(rows, count + 1, states) * weight
        return (z[:, 0] - data[:, 1:]).ravel(), z[:, 1:].transpose(0, 2, 1).reshape(-1, count)

    return {"odeint, finite differences": plain, "odeint, sensitivity equations": with_sensitivities}


def by_lsim(data):
    def run(p, _):
        system = (*building(*p), [[1, 0]], [[0, 0, 0]])
        return signal.lsim(system, data[:, 1:4], data[:, 0], X0=[data[0, 4]] * 2)[1] - data[:, 4], None

    return {"lsim, finite differences": run}


def by_lfilter(data):
    """An expert's way: split the building into its two modes by hand, and run each as a compiled digital filter."""
    gap, inputs, measured = data[1, 0], data[:, 1:4].T.copy(), data[:, 4]

    def run(p, _):
        a, b = building(*p)
        rates, modes = np.linalg.eig(a)
        inverse = linalg.inv(modes, check_finite=False)
        indoor = 0
        for z, drive, first, share in zip(gap * rates, gap * inverse @ b @ inputs, inverse.sum(1) * measured[0], modes[0]):
            whole = np.expm1(z) / z
            ramp = (whole - 1) / z
            mode = signal.lfilter([ramp, whole - ramp], [1, -np.exp(z)], drive, zi=[first - ramp * drive[0]])[0]
            indoor = indoor + share * mode
        return indoor - measured, None

    return {"modes by hand, lfilter, finite differences": run}


def fit(run, unknowns, method, logarithmic):
    start, lower, upper = unknowns.T
    deadline = time.thread_time() + PATIENCE_SECONDS
    last = {}

    def parameters(x):
        return start * (np.exp(x) if logarithmic else x)

    def evaluate(x):
        if time.thread_time() > deadline:
            raise TimeoutError
        p = parameters(x)
        return run(p.tolist(), p if logarithmic else start)

    def remembered(x):
        key = x.tobytes()
        if key not in last:
            last.clear()
            last[key] = evaluate(x)
        return last[key]

    def jacobian(x):
        residuals, exact = remembered(x)
        if exact is not None:
            return exact
        return np.array([evaluate(x + DIFFERENCE * unit)[0] - residuals for unit in np.eye(len(x))]).T / DIFFERENCE

    scaled = np.log if logarithmic else np.asarray
    bounds = (-np.inf, np.inf) if method == "lm" else (scaled(lower / start), scaled(upper / start))
    result = optimize.least_squares(lambda x: remembered(x)[0], scaled(start / start), jacobian, bounds, method,
                                    ftol=1e-7)
    return {"sumOfSquares": 2 * result.cost, "values": parameters(result.x).tolist()}


def trial(seconds, *problem):
    times = []
    try:
        while not times or sum(times) < seconds:
            before = time.thread_time()
            answer = fit(*problem)
            times.append(time.thread_time() - before)
    except (TimeoutError, ArithmeticError, ValueError):
        return {}  # This set-up has strayed to where the model fails, and has no time.
    return {"microseconds": 1e6 * statistics.median_low(times), **answer}


def main(folder, name, seconds, wanted=None):
    warnings.simplefilter("ignore")
    data, unknowns = (np.loadtxt(f"{folder}/{name}{end}.csv", delimiter=",", skiprows=1) for end in ("", "-unknowns"))
    runs = by_odeint(NONLINEAR[name], data) if name in NONLINEAR else {**by_lsim(data), **by_lfilter(data)}
    for (title, run), method, logarithmic in itertools.product(runs.items(), ("trf", "dogbox", "lm"), (True, False)):
        setup = f"{title}, {method}, {'log' if logarithmic else 'natural'} scale"
        if wanted in (None, setup):
            print(json.dumps({"setup": setup, **trial(float(seconds), run, unknowns, method, logarithmic)}))


if __name__ == "__main__":
    main(*sys.argv[1:])
