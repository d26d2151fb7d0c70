"""A model exported by Costate: x' = rates(t, x, u, p) and y = outputs(t, x, u, p).

x, u, y and p are in the order of STATES, INPUTS, OUTPUTS and PARAMETER_NAMES. u may also be a function of t.

    scipy.integrate.solve_ivp(rates, (0, 10), initial_state(), args=(u,), jac=jacobian, method="LSODA")

simulate does this for sampled inputs, and joins the samples as the model says.
"""

import math

import numpy as np

STATES = (
    @states@
)
INPUTS = (
    @inputs@
)
# How each input runs between its samples.
INTERPOLATIONS = (
    @interpolations@
)
OUTPUTS = (
    @outputs@
)
PARAMETER_NAMES = (
    @parameters@
)
# nan marks a value that comes from data. Give it with parameters().
PARAMETERS = np.array([
    @values@
])
# The instant of the initial state; nan if that is the first instant of the data.
START = @start@
# The seconds in one unit of t, where data has dates.
TIME_UNIT = @timeUnit@


def parameters(changes):
    """Returns PARAMETERS with the values of a dictionary in place of their own."""
    values = PARAMETERS.copy()
    for name, value in changes.items():
        if name not in PARAMETER_NAMES:
            raise KeyError(f"{name!r} is none of {PARAMETER_NAMES}")
        values[PARAMETER_NAMES.index(name)] = value
    return values


def initial_state(p=PARAMETERS):
    """Returns x at the initial instant."""
    out = _evaluate(_initial, len(STATES), 0, np.zeros(len(STATES)), np.zeros(len(INPUTS)), p)
    if np.isnan(out).any():
        missing = [name for name, value in zip(PARAMETER_NAMES, p) if np.isnan(value)]
        raise ValueError(f"the initial state is undefined; give {missing} with parameters(), or give x0")
    return out


def rates(t, x, u=(), p=PARAMETERS):
    """Returns x'."""
    return _evaluate(_rates, len(STATES), t, x, u, p)


def jacobian(t, x, u=(), p=PARAMETERS):
    """Returns the matrix of the derivatives of x'[i] by x[j]."""
    return _evaluate(_jacobian, len(STATES) ** 2, t, x, u, p).reshape(len(STATES), len(STATES))


def outputs(t, x, u=(), p=PARAMETERS):
    """Returns the observed formulas."""
    return _evaluate(_outputs, len(OUTPUTS), t, x, u, p)


def simulate(times, inputs=None, x0=None, p=PARAMETERS, **options):
    """Returns the states and the outputs, each with one row for each of the ascending times.

    inputs gives, by name, a number or one sample for each time; a dictionary or a pandas DataFrame will do.
    x0 is the state at times[0]. Without it, the run begins with the model's initial state, at START.
    The options go to scipy.integrate.solve_ivp.
    """
    from scipy.integrate import solve_ivp

    times = np.asarray(times, float)
    t = times[0] if x0 is not None or math.isnan(START) else START
    if t > times[0] or not (np.diff(times) > 0).all():
        raise ValueError(f"the times must ascend from {t} or later")
    missing = [name for name in INPUTS if inputs is None or name not in inputs]
    if missing:
        raise ValueError(f"give the inputs {missing}")
    curves = [_curve(name, times, inputs[name], kind) for name, kind in zip(INPUTS, INTERPOLATIONS)]
    options = {"method": "LSODA", "rtol": 1e-9, "atol": 1e-12, **options}
    if options["method"] in ("LSODA", "BDF", "Radau"):
        options.setdefault("jac", jacobian)
    x = initial_state(p) if x0 is None else np.asarray(x0, float)
    states, observed = [], []
    # Each sample ends a run, since an input may jump or bend there.
    for end in times:
        if end > t and STATES:
            def u(now, since=t):
                return [curve(since, now) for curve in curves]

            run = solve_ivp(rates, (t, end), x, args=(u, p), **options)
            x = run.y[:, -1]
            if not run.success or not np.isfinite(x).all():
                raise ArithmeticError(f"the model failed between t = {t} and {end}")
        t = end
        states.append(x)
        observed.append(outputs(t, x, [curve(t, t) for curve in curves], p))
    return np.array(states), np.array(observed)


def _curve(name, times, samples, kind):
    """Returns an input as a function of the start of a run and of t."""
    samples = np.array(np.broadcast_to(samples, times.shape), float)
    if not np.isfinite(samples).all():
        raise ValueError(f"the input {name!r} has a gap; fill it first")
    if kind == "hold" or len(times) == 1:
        return lambda since, t: samples[max(0, np.searchsorted(times, since, "right") - 1)]
    if kind == "linear":
        return lambda since, t: np.interp(t, times, samples)
    from scipy.interpolate import PchipInterpolator

    cubic = PchipInterpolator(times, samples)
    return lambda since, t: cubic(max(t, times[0]))


def _evaluate(formulas, size, t, x, u, p):
    x, u, p = (np.array(values, float, ndmin=1) for values in (x, u(t) if callable(u) else u, p))
    for values, names in (x, STATES), (u, INPUTS), (p, PARAMETER_NAMES):
        if len(values) != len(names):
            raise ValueError(f"{len(values)} values were given for {names}")
    out = np.zeros(size)
    # Both branches of a condition are computed, and the one that is not taken may be undefined.
    with np.errstate(all="ignore"):
        return formulas(np.float64(t), x, u, p, out)


@helpers@
def _initial(t, x, u, p, out):
    @initial@
    return out


def _rates(t, x, u, p, out):
    @rates@
    return out


def _jacobian(t, x, u, p, out):
    @jacobian@
    return out


def _outputs(t, x, u, p, out):
    @observed@
    return out
