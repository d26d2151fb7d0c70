/* A model as the peer needs it. PeerSource prints the C that defines one. */
#pragma once
#include <stdbool.h>

/*
 * p  the coefficients, or for the formulas that compute those, the experiment's parameters
 * u  t, the measurement, the cells of its row, 1 during a pre-equilibration, and then each switch as 1 or 0
 * x  the states
 */
#define ARGUMENTS const double *__restrict p, const double *__restrict u, const double *__restrict x, double *__restrict out
typedef void Function(ARGUMENTS);

/* A sparse matrix in compressed rows. */
typedef struct {
    Function *entries;
    const int *starts, *columns;
} Slopes;

typedef struct {
    int rows;
    Function *value;
    Slopes by_state, by_parameter;
} Formula;

typedef struct {
    Formula assignment; /* all states, afterwards */
    bool initially;     /* whether it runs if its condition holds from the start */
} Event;

typedef struct {
    Formula misfit; /* the residual over the width of the noise, and the logarithm of that width */
    bool laplace;
} Observation;

typedef struct {
    int first_switch, event_count;
    /* All that depends on parameters alone. The second is for the pre-equilibration, if there is one. */
    Formula coefficients, coefficients_at_rest;
    Formula initial, rates;
    /* For each switch: what is positive while it is on, the rate of that along the run, and whether it is on. */
    Formula roots;
    Function *root_rates, *comparisons;
    Function *conditions; /* of the events, from the switches */
    const Event *events;
    const Observation *observations;
} Model;

extern const Model model;
