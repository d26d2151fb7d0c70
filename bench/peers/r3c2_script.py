"""The script that a scipy user would run in place of `costate fit`. Usage: r3c2_script.py DATA.csv"""
import json
import sys

import numpy as np
from scipy.optimize import least_squares
from scipy.signal import lsim

from scipy_models import building

START = np.array([9e6, 9e7, 1e-2, 1e-2, 1e-2])
data = np.loadtxt(sys.argv[1], delimiter=",", skiprows=1)


def residuals(x):
    system = (*building(*(START * np.exp(x))), [[1, 0]], [[0, 0, 0]])
    return lsim(system, data[:, 1:4], data[:, 0], X0=[data[0, 4]] * 2)[1] - data[:, 4]


result = least_squares(residuals, np.zeros(len(START)), ftol=1e-7)
print(json.dumps({"sumOfSquares": 2 * result.cost, "values": (START * np.exp(result.x)).tolist()}))
