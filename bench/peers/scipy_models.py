"""The fitted models for scipy, on plain floats, which Python handles faster than small arrays.

`slopes` gives the rows of [df/dy, df/dp]. A measured column is a state times its weight, and `size` is each state's
order of magnitude.
"""


class GasOil:
    weight = size = (1, 1)

    @staticmethod
    def initial(_):
        return [1.0, 0.0]

    @staticmethod
    def rates(y, _, p1, p2, p3):
        y1, y2 = y.tolist()
        return -(p1 + p3) * y1 * y1, p1 * y1 * y1 - p2 * y2

    @staticmethod
    def slopes(y, p1, p2, p3):
        y1, y2 = y.tolist()
        square = y1 * y1
        return (-2 * (p1 + p3) * y1, 0.0, -square, 0.0, -square), (2 * p1 * y1, -p2, square, -y2, 0.0)


class Methanol:
    weight = size = (1, 1, 1)

    @staticmethod
    def initial(_):
        return [1.0, 0.0, 0.0]

    @staticmethod
    def rates(y, _, p1, p2, p3, p4, p5):
        y1, y2, _ = y.tolist()
        share = p1 * y1 / ((p2 + p5) * y1 + y2)
        return (share * y2 - (2 * p2 + p3 + p4) * y1,
                share * (p2 * y1 - y2) + p3 * y1,
                share * (y2 + p5 * y1) + p4 * y1)

    @staticmethod
    def slopes(y, p1, p2, p3, p4, p5):
        y1, y2, _ = y.tolist()
        inverse = 1 / ((p2 + p5) * y1 + y2)
        ratio = y1 * inverse
        share = p1 * ratio
        by_y1, by_y2, by_p2 = p1 * y2 * inverse * inverse, -share * inverse, -share * ratio
        f, g = p2 * y1 - y2, y2 + p5 * y1
        return ((y2 * by_y1 - 2 * p2 - p3 - p4, y2 * by_y2 + share, 0.0,
                 y2 * ratio, y2 * by_p2 - 2 * y1, -y1, -y1, y2 * by_p2),
                (f * by_y1 + share * p2 + p3, f * by_y2 - share, 0.0,
                 f * ratio, f * by_p2 + share * y1, y1, 0.0, f * by_p2),
                (g * by_y1 + share * p5 + p4, g * by_y2 + share, 0.0,
                 g * ratio, g * by_p2, 0.0, y1, g * by_p2 + share * y1))


class LynxHare:
    weight, size = (1, 1), (10, 10)

    @staticmethod
    def initial(p):
        return p[4:]

    @staticmethod
    def rates(y, _, alpha, beta, gamma, delta, _hare, _lynx):
        hare, lynx = y.tolist()
        return (alpha - beta * lynx) * hare, (delta * hare - gamma) * lynx

    @staticmethod
    def slopes(y, alpha, beta, gamma, delta, _hare, _lynx):
        hare, lynx = y.tolist()
        return ((alpha - beta * lynx, -beta * hare, hare, -hare * lynx, 0.0, 0.0, 0.0, 0.0),
                (delta * lynx, delta * hare - gamma, 0.0, 0.0, -lynx, hare * lynx, 0.0, 0.0))


class Robertson:
    weight, size = (1, 1e4, 1), (1, 1e-4, 1)

    @staticmethod
    def initial(_):
        return [1.0, 0.0, 0.0]

    @staticmethod
    def rates(y, _, k1, k2, k3):
        a, b, c = y.tolist()
        first, last = k3 * b * c - k1 * a, k2 * b * b
        return first, -first - last, last

    @staticmethod
    def slopes(y, k1, k2, k3):
        a, b, c = y.tolist()
        return ((-k1, k3 * c, k3 * b, -a, 0.0, b * c),
                (k1, -k3 * c - 2 * k2 * b, -k3 * b, a, -b * b, -b * c),
                (0.0, 2 * k2 * b, 0.0, 0.0, b * b, 0.0))


def building(c_res, c_s, r_i, r_0, r_f):
    """Returns A and B of the R3C2 building, whose inputs are Text, Qres and Qs."""
    return ([[-(1 / r_i + 1 / r_f) / c_res, 1 / (r_i * c_res)], [1 / (r_i * c_s), -(1 / r_i + 1 / r_0) / c_s]],
            [[1 / (r_f * c_res), 1 / c_res, 0], [1 / (r_0 * c_s), 0, 1 / c_s]])


NONLINEAR = {"gasoil": GasOil, "methanol": Methanol, "lynx-hare": LynxHare, "robertson": Robertson}
