/*
 * A model exported by Costate: x' = model_rates(t, x, u, p) and y = model_outputs(t, x, u, p).
 *
 * C99; link with -lm, and do not compile with -ffast-math. x, u, y and p are in the order of the lists of names, which
 * are in UTF-8 and end with a null pointer. Pass model_parameters as p. out must not overlap what is read.
 */
#include <math.h>

enum {
    MODEL_STATES = @statesCount@,
    MODEL_INPUTS = @inputsCount@,
    MODEL_OUTPUTS = @outputsCount@,
    MODEL_PARAMETERS = @parametersCount@
};

const char *const model_state_names[] = {
    @states@
    0
};
const char *const model_input_names[] = {
    @inputs@
    0
};
/* How each input runs between its samples. */
const char *const model_interpolations[] = {
    @interpolations@
    0
};
const char *const model_output_names[] = {
    @outputs@
    0
};
const char *const model_parameter_names[] = {
    @parameters@
    0
};

/* NAN marks a value that comes from data: put it into a copy of this array. */
const double model_parameters[] = {
    @values@
    0 // C has no empty array.
};
/* The instant of the initial state; NAN if that is the first instant of the data. */
const double model_start = @start@;
/* The seconds in one unit of t, where data has dates. */
const double model_time_unit = @timeUnit@;

@helpers@

/* Writes x at the initial instant. */
void model_initial_state(const double *p, double *out) {
    (void) p, (void) out;
    @initial@
}

/* Writes x'. */
void model_rates(double t, const double *x, const double *u, const double *p, double *out) {
    (void) t, (void) x, (void) u, (void) p, (void) out;
    @rates@
}

/* Writes the derivative of x'[i] by x[j] to out[i * MODEL_STATES + j]. */
void model_jacobian(double t, const double *x, const double *u, const double *p, double *out) {
    (void) t, (void) x, (void) u, (void) p;
    for (long i = 0; i < (long) MODEL_STATES * MODEL_STATES; i++) {
        out[i] = 0;
    }
    @jacobian@
}

/* Writes the observed formulas. */
void model_outputs(double t, const double *x, const double *u, const double *p, double *out) {
    (void) t, (void) x, (void) u, (void) p, (void) out;
    @observed@
}
