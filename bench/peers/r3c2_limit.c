/* The limit: the cost of the R3C2 building and its gradient, by one forward and one adjoint sweep written by hand.
 * It takes the exact step that Costate takes by default, for equally spaced samples and linear inputs.
 * Usage: r3c2_limit FOLDER WORKLOAD SECONDS */
#include <complex.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { MOST_ROWS = 1024, UNKNOWNS = 5, INPUTS = 3, BATCH = 200 };

/* A step is next = M * (state, inputs now, inputs next). */
enum { WIDTH = 2 + 2 * INPUTS };
/* Half a row of M fills one AVX register. GCC would keep a wider vector in memory. */
typedef double Half __attribute__((vector_size(WIDTH / 2 * sizeof(double)), may_alias));

static int rows;
static double gap, measured[MOST_ROWS], inputs[INPUTS][MOST_ROWS];
static _Alignas(64) double operands[MOST_ROWS][WIDTH];

/* Writes M from the two real eigenvalues. Complex numbers carry one derivative in their imaginary part. */
static void discretize(const double complex *p, double complex m[2][WIDTH]) {
    const double complex air = gap / p[0], mass = gap / p[1], inner = 1 / p[2], outer = 1 / p[3], direct = 1 / p[4];
    const double complex a[2][2] = {{-(inner + direct) * air, inner * air}, {inner * mass, -(inner + outer) * mass}};
    const double complex b[2][INPUTS] = {{direct * air, air, 0}, {outer * mass, 0, mass}};
    const double complex mean = (a[0][0] + a[1][1]) / 2, half = (a[0][0] - a[1][1]) / 2;
    const double complex root = csqrt(half * half + a[0][1] * a[1][0]);
    for (int i = 0; i < 2; i++)
        for (int j = 0; j < WIDTH; j++) m[i][j] = 0;
    for (int sign = -1; sign <= 1; sign += 2) {
        const double complex z = mean + sign * root, decay = cexp(z), whole = (decay - 1) / z, ramp = (whole - 1) / z;
        for (int i = 0; i < 2; i++) {
            for (int j = 0; j < 2; j++) {
                const double complex projector = (a[i][j] - (i == j ? mean - sign * root : 0)) / (2 * sign * root);
                m[i][j] += decay * projector;
                for (int u = 0; u < INPUTS; u++) {
                    m[i][2 + u] += (whole - ramp) * projector * b[j][u];
                    m[i][2 + INPUTS + u] += ramp * projector * b[j][u];
                }
            }
        }
    }
}

static double forward(double m[2][WIDTH]) {
    static double drive[2][MOST_ROWS];
    for (int i = 0; i < 2; i++) {
        for (int k = 0; k + 1 < rows; k++) {
            double sum = 0;
            for (int u = 0; u < INPUTS; u++)
                sum = fma(m[i][2 + u], inputs[u][k], fma(m[i][2 + INPUTS + u], inputs[u][k + 1], sum));
            drive[i][k] = sum;
        }
    }
    const double m00 = m[0][0], m01 = m[0][1], m10 = m[1][0], m11 = m[1][1];
    double air = measured[0], mass = measured[0], sum = 0;
    for (int k = 0; k < rows; k++) {
        operands[k][0] = air, operands[k][1] = mass;
        sum += (air - measured[k]) * (air - measured[k]);
        const double next = fma(m01, mass, fma(m00, air, drive[0][k]));
        mass = fma(m11, mass, fma(m10, air, drive[1][k]));
        air = next;
    }
    return sum;
}

/* Writes the derivative of half the sum of squares with respect to M. */
static void backward(double m[2][WIDTH], double slopes[2][WIDTH]) {
    const double m00 = m[0][0], m01 = m[0][1], m10 = m[1][0], m11 = m[1][1];
    double air = 0, mass = 0;
    Half sums[2][2] = {0};
    for (int k = rows - 1; k > 0; k--) {
        const double next = fma(m10, mass, fma(m00, air, operands[k][0] - measured[k]));
        mass = m01 * air + m11 * mass;
        air = next;
        const Half *before = (const Half *)operands[k - 1];
        sums[0][0] += air * before[0], sums[0][1] += air * before[1];
        sums[1][0] += mass * before[0], sums[1][1] += mass * before[1];
    }
    memcpy(slopes, sums, sizeof sums);
}

/* "noipa" keeps the compiler from noticing that each call repeats the last. */
__attribute__((noipa)) static double gradient(const double *start, double *result) {
    const double nudge = 1e-30;
    double complex moved[UNKNOWNS][2][WIDTH], p[UNKNOWNS];
    for (int j = 0; j < UNKNOWNS; j++) {
        for (int i = 0; i < UNKNOWNS; i++) p[i] = CMPLX(start[i], i == j ? nudge : 0);
        discretize(p, moved[j]);
    }
    double m[2][WIDTH];
    for (int i = 0; i < 2; i++)
        for (int k = 0; k < WIDTH; k++) m[i][k] = creal(moved[0][i][k]);
    const double sum = forward(m);
    double slopes[2][WIDTH];
    backward(m, slopes);
    for (int j = 0; j < UNKNOWNS; j++) {
        double product = 0;
        for (int i = 0; i < 2; i++)
            for (int k = 0; k < WIDTH; k++) product += slopes[i][k] * cimag(moved[j][i][k]);
        result[j] = product / nudge;
    }
    return sum;
}

static FILE *open_past_header(char **arguments, const char *ending) {
    char path[4096];
    snprintf(path, sizeof path, "%s/%s%s", arguments[1], arguments[2], ending);
    FILE *file = fopen(path, "r");
    if (!file || fscanf(file, "%*[^\n]") == EOF) perror(path), exit(2);
    return file;
}

static void read_workload(char **arguments, double *start) {
    FILE *file = open_past_header(arguments, ".csv");
    double t = 0;
    while (rows < MOST_ROWS && fscanf(file, "%lf,%lf,%lf,%lf,%lf", &t, &inputs[0][rows], &inputs[1][rows],
                                      &inputs[2][rows], &measured[rows]) == 5)
        rows++;
    fclose(file);
    gap = t / (rows - 1);
    for (int k = 0; k + 1 < rows; k++)
        for (int u = 0; u < INPUTS; u++) operands[k][2 + u] = inputs[u][k], operands[k][2 + INPUTS + u] = inputs[u][k + 1];
    file = open_past_header(arguments, "-unknowns.csv");
    for (int j = 0; j < UNKNOWNS; j++)
        if (fscanf(file, "%lf,%*[^\n]", &start[j]) != 1) fprintf(stderr, "too few unknowns\n"), exit(2);
    fclose(file);
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return time.tv_sec + 1e-9 * time.tv_nsec;
}

int main(int count, char **arguments) {
    if (count < 4) return fprintf(stderr, "usage: r3c2_limit FOLDER WORKLOAD SECONDS\n"), 2;
    double start[UNKNOWNS], g[UNKNOWNS], sum = 0, best = 1e9;
    read_workload(arguments, start);
    const double end = now() + atof(arguments[3]);
    do {
        const double before = now();
        for (int i = 0; i < BATCH; i++) sum = gradient(start, g);
        const double each = (now() - before) / BATCH;
        best = each < best ? each : best;
    } while (now() < end);
    printf("{\"setup\": \"exact steps, the best batch of %d\", \"microseconds\": %.6g, \"sumOfSquares\": %.17g, "
           "\"values\": [%.17g, %.17g, %.17g, %.17g, %.17g]}\n",
           BATCH, 1e6 * best, sum, g[0], g[1], g[2], g[3], g[4]);
}
