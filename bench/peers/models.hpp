// The fitted models, with derivatives worked out by hand. `a` is df/dy and `b` is df/dp; both arrive zeroed.
// A measured column is a state times its weight, and `size` is each state's order of magnitude.
#pragma once

#include "common.hpp"

struct Unforced {
    static constexpr int inputs = 0;
    static constexpr bool stiff = false;
};

struct GasOil : Unforced {
    static constexpr int states = 2, unknowns = 3, observed = 2;
    static constexpr double weight[] = {1, 1}, size[] = {1, 1};

    static void initial(const double*, const Table&, double* y, double[][unknowns]) { y[0] = 1, y[1] = 0; }

    static void rates(const double* y, const double* p, const double*, double* f) {
        const double square = y[0] * y[0];
        f[0] = -(p[0] + p[2]) * square;
        f[1] = p[0] * square - p[1] * y[1];
    }

    static void slopes(const double* y, const double* p, const double*, double a[][states], double b[][unknowns]) {
        a[0][0] = -2 * (p[0] + p[2]) * y[0];
        a[1][0] = 2 * p[0] * y[0], a[1][1] = -p[1];
        b[0][0] = b[0][2] = -y[0] * y[0];
        b[1][0] = y[0] * y[0], b[1][1] = -y[1];
    }
};

struct Methanol : Unforced {
    static constexpr int states = 3, unknowns = 5, observed = 3;
    static constexpr double weight[] = {1, 1, 1}, size[] = {1, 1, 1};

    static void initial(const double*, const Table&, double* y, double[][unknowns]) { y[0] = 1, y[1] = y[2] = 0; }

    static void rates(const double* y, const double* p, const double*, double* f) {
        const double share = p[0] * y[0] / ((p[1] + p[4]) * y[0] + y[1]);
        f[0] = share * y[1] - (2 * p[1] + p[2] + p[3]) * y[0];
        f[1] = share * (p[1] * y[0] - y[1]) + p[2] * y[0];
        f[2] = share * (y[1] + p[4] * y[0]) + p[3] * y[0];
    }

    static void slopes(const double* y, const double* p, const double*, double a[][states], double b[][unknowns]) {
        const double inverse = 1 / ((p[1] + p[4]) * y[0] + y[1]), ratio = y[0] * inverse, share = p[0] * ratio;
        const double factor[] = {y[1], p[1] * y[0] - y[1], y[1] + p[4] * y[0]};
        for (int i = 0; i < states; i++) {
            a[i][0] = factor[i] * p[0] * y[1] * inverse * inverse;
            a[i][1] = -factor[i] * share * inverse;
            b[i][0] = factor[i] * ratio;
            b[i][1] = b[i][4] = -factor[i] * share * ratio;
        }
        a[0][0] -= 2 * p[1] + p[2] + p[3], a[0][1] += share;
        a[1][0] += share * p[1] + p[2], a[1][1] -= share;
        a[2][0] += share * p[4] + p[3], a[2][1] += share;
        b[0][1] -= 2 * y[0], b[0][2] = b[0][3] = -y[0];
        b[1][1] += share * y[0], b[1][2] = y[0];
        b[2][3] = y[0], b[2][4] += share * y[0];
    }
};

struct LynxHare : Unforced {
    static constexpr int states = 2, unknowns = 6, observed = 2;
    static constexpr double weight[] = {1, 1}, size[] = {10, 10};

    static void initial(const double* p, const Table&, double* y, double b[][unknowns]) {
        y[0] = p[4], y[1] = p[5];
        b[0][4] = b[1][5] = 1;
    }

    static void rates(const double* y, const double* p, const double*, double* f) {
        f[0] = (p[0] - p[1] * y[1]) * y[0];
        f[1] = (p[3] * y[0] - p[2]) * y[1];
    }

    static void slopes(const double* y, const double* p, const double*, double a[][states], double b[][unknowns]) {
        a[0][0] = p[0] - p[1] * y[1], a[0][1] = -p[1] * y[0];
        a[1][0] = p[3] * y[1], a[1][1] = p[3] * y[0] - p[2];
        b[0][0] = y[0], b[0][1] = -y[0] * y[1];
        b[1][2] = -y[1], b[1][3] = y[0] * y[1];
    }
};

struct Robertson : Unforced {
    static constexpr bool stiff = true;
    static constexpr int states = 3, unknowns = 3, observed = 3;
    static constexpr double weight[] = {1, 1e4, 1}, size[] = {1, 1e-4, 1};

    static void initial(const double*, const Table&, double* y, double[][unknowns]) { y[0] = 1, y[1] = y[2] = 0; }

    static void rates(const double* y, const double* p, const double*, double* f) {
        f[0] = p[2] * y[1] * y[2] - p[0] * y[0];
        f[2] = p[1] * y[1] * y[1];
        f[1] = -f[0] - f[2];
    }

    static void slopes(const double* y, const double* p, const double*, double a[][states], double b[][unknowns]) {
        a[0][0] = -p[0], a[0][1] = p[2] * y[2], a[0][2] = p[2] * y[1];
        a[2][1] = 2 * p[1] * y[1];
        b[0][0] = -y[0], b[0][2] = y[1] * y[2];
        b[2][1] = y[1] * y[1];
        for (int j = 0; j < 3; j++) a[1][j] = -a[0][j] - a[2][j], b[1][j] = -b[0][j] - b[2][j];
    }
};

// The unknowns are c_res, c_s, r_i, r_0 and r_f; the inputs are Text, Qres and Qs.
struct Building {
    static constexpr bool stiff = false;
    static constexpr int states = 2, unknowns = 5, observed = 1, inputs = 3;
    static constexpr double weight[] = {1}, size[] = {10, 10};

    static void initial(const double*, const Table& data, double* y, double[][unknowns]) {
        y[0] = y[1] = data[0][1 + inputs];
    }

    static void rates(const double* y, const double* p, const double* u, double* f) {
        const double wall = (y[1] - y[0]) / p[2];
        f[0] = (wall + (u[0] - y[0]) / p[4] + u[1]) / p[0];
        f[1] = (-wall + (u[0] - y[1]) / p[3] + u[2]) / p[1];
    }

    static void slopes(const double* y, const double* p, const double* u, double a[][states], double b[][unknowns]) {
        const double air = 1 / p[0], mass = 1 / p[1], inner = 1 / p[2], outer = 1 / p[3], direct = 1 / p[4];
        const double wall = (y[1] - y[0]) * inner, leak = (u[0] - y[0]) * direct, loss = (u[0] - y[1]) * outer;
        a[0][0] = -(inner + direct) * air, a[0][1] = inner * air;
        a[1][0] = inner * mass, a[1][1] = -(inner + outer) * mass;
        b[0][0] = -(wall + leak + u[1]) * air * air, b[0][2] = -wall * inner * air, b[0][4] = -leak * direct * air;
        b[1][1] = (wall - loss - u[2]) * mass * mass, b[1][2] = wall * inner * mass, b[1][3] = -loss * outer * mass;
    }
};
