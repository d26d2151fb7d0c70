package org.costate.bench.peers;

import java.util.Locale;

/** A model with derivatives worked out by hand, as a user of Hipparchus would write it. */
enum HandModel {
    GASOIL(new double[] {1, 1}, new double[] {1, 1}) {
        @Override
        void evaluate(double[] y, double[] p, double[] u, double[] f, double[][] a, double[][] b) {
            double square = y[0] * y[0];
            f[0] = -(p[0] + p[2]) * square;
            f[1] = p[0] * square - p[1] * y[1];
            a[0][0] = -2 * (p[0] + p[2]) * y[0];
            a[1][0] = 2 * p[0] * y[0];
            a[1][1] = -p[1];
            b[0][0] = -square;
            b[0][2] = -square;
            b[1][0] = square;
            b[1][1] = -y[1];
        }
    },
    METHANOL(new double[] {1, 1, 1}, new double[] {1, 1, 1}) {
        @Override
        void evaluate(double[] y, double[] p, double[] u, double[] f, double[][] a, double[][] b) {
            double inverse = 1 / ((p[1] + p[4]) * y[0] + y[1]);
            double ratio = y[0] * inverse;
            double share = p[0] * ratio;
            double[] factors = {y[1], p[1] * y[0] - y[1], y[1] + p[4] * y[0]};
            for (int i = 0; i < factors.length; i++) {
                a[i][0] = factors[i] * p[0] * y[1] * inverse * inverse;
                a[i][1] = -factors[i] * share * inverse + (i == 1 ? -share : share);
                b[i][0] = factors[i] * ratio;
                b[i][1] = -factors[i] * share * ratio;
                b[i][4] = b[i][1];
            }
            f[0] = share * factors[0] - (2 * p[1] + p[2] + p[3]) * y[0];
            f[1] = share * factors[1] + p[2] * y[0];
            f[2] = share * factors[2] + p[3] * y[0];
            a[0][0] -= 2 * p[1] + p[2] + p[3];
            a[1][0] += share * p[1] + p[2];
            a[2][0] += share * p[4] + p[3];
            b[0][1] -= 2 * y[0];
            b[0][2] = -y[0];
            b[0][3] = -y[0];
            b[1][1] += share * y[0];
            b[1][2] = y[0];
            b[2][3] = y[0];
            b[2][4] += share * y[0];
        }
    },
    LYNX_HARE(new double[] {1, 1}, new double[] {10, 10}) {
        @Override
        void start(double[] p, double[] scales, double firstMeasurement, double[] y) {
            y[0] = p[4];
            y[1] = p[5];
            y[tangent(4, 0)] = scales[4];
            y[tangent(5, 1)] = scales[5];
        }

        @Override
        void evaluate(double[] y, double[] p, double[] u, double[] f, double[][] a, double[][] b) {
            a[0][0] = p[0] - p[1] * y[1];
            a[0][1] = -p[1] * y[0];
            a[1][0] = p[3] * y[1];
            a[1][1] = p[3] * y[0] - p[2];
            f[0] = a[0][0] * y[0];
            f[1] = a[1][1] * y[1];
            b[0][0] = y[0];
            b[0][1] = -y[0] * y[1];
            b[1][2] = -y[1];
            b[1][3] = y[0] * y[1];
        }
    },
    ROBERTSON(new double[] {1, 1e4, 1}, new double[] {1, 1e-4, 1}) {
        @Override
        void evaluate(double[] y, double[] p, double[] u, double[] f, double[][] a, double[][] b) {
            f[0] = p[2] * y[1] * y[2] - p[0] * y[0];
            f[2] = p[1] * y[1] * y[1];
            f[1] = -f[0] - f[2];
            a[0][0] = -p[0];
            a[0][1] = p[2] * y[2];
            a[0][2] = p[2] * y[1];
            a[2][1] = 2 * p[1] * y[1];
            b[0][0] = -y[0];
            b[0][2] = y[1] * y[2];
            b[2][1] = y[1] * y[1];
            for (int j = 0; j < 3; j++) {
                a[1][j] = -a[0][j] - a[2][j];
                b[1][j] = -b[0][j] - b[2][j];
            }
        }
    },
    R3C2(new double[] {1}, new double[] {10, 10}) {
        @Override
        void start(double[] p, double[] scales, double firstMeasurement, double[] y) {
            y[0] = firstMeasurement;
            y[1] = firstMeasurement;
        }

        @Override
        void evaluate(double[] y, double[] p, double[] u, double[] f, double[][] a, double[][] b) {
            double air = 1 / p[0];
            double mass = 1 / p[1];
            double inner = 1 / p[2];
            double outer = 1 / p[3];
            double direct = 1 / p[4];
            double wall = (y[1] - y[0]) * inner;
            double leak = (u[0] - y[0]) * direct;
            double loss = (u[0] - y[1]) * outer;
            f[0] = (wall + leak + u[1]) * air;
            f[1] = (loss - wall + u[2]) * mass;
            a[0][0] = -(inner + direct) * air;
            a[0][1] = inner * air;
            a[1][0] = inner * mass;
            a[1][1] = -(inner + outer) * mass;
            b[0][0] = -f[0] * air;
            b[0][2] = -wall * inner * air;
            b[0][4] = -leak * direct * air;
            b[1][1] = -f[1] * mass;
            b[1][2] = wall * inner * mass;
            b[1][3] = -loss * outer * mass;
        }
    };

    /** A measured column is a state times its weight. */
    @SuppressWarnings("ImmutableEnumChecker")
    final double[] weights;

    /** The order of magnitude of each state. */
    @SuppressWarnings("ImmutableEnumChecker")
    final double[] sizes;

    HandModel(double[] weights, double[] sizes) {
        this.weights = weights;
        this.sizes = sizes;
    }

    static HandModel of(String workload) {
        return valueOf(workload.toUpperCase(Locale.ROOT).replace('-', '_'));
    }

    /** Returns where a state's derivative for an unknown stands, after the states themselves. */
    int tangent(int unknown, int state) {
        return (unknown + 1) * sizes.length + state;
    }

    /** Writes the initial states and scaled tangents that are not zero. A reaction starts from its first species. */
    void start(double[] p, double[] scales, double firstMeasurement, double[] y) {
        y[0] = 1;
    }

    /** Writes the rates f(y, p, u), and the entries of a = ∂f/∂y and b = ∂f/∂p that are not always zero. */
    abstract void evaluate(double[] y, double[] p, double[] u, double[] f, double[][] a, double[][] b);
}
