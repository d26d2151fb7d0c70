// Residuals and their Jacobian by CVODES with forward sensitivities. Its memory is kept from one run to the next.
#pragma once

#include <cvodes/cvodes.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunmatrix/sunmatrix_dense.h>
#include <sunnonlinsol/sunnonlinsol_fixedpoint.h>

#include <sundials/sundials_context.hpp>

#include "common.hpp"

struct Integration {
    bool adams;     // Adams with fixed-point iteration, or else BDF with Newton's method
    bool restarts;  // start afresh at each sample, where the inputs have a kink
};

template <class Model>
class Sensitivities {
    static constexpr int N = Model::states, P = Model::unknowns;

  public:
    Sensitivities(const Table& data, Integration how) : data(data), how(how) {
        state = N_VNew_Serial(N, context);
        N_VEnableFusedOps_Serial(state, SUNTRUE);
        tangents = N_VCloneVectorArray(P, state);
        for (int j = 0; j < P; j++) N_VConst(0, tangents[j]);
        for (int i = 0; i < N; i++) NV_Ith_S(state, i) = TOLERANCE * Model::size[i];
        memory = CVodeCreate(how.adams ? CV_ADAMS : CV_BDF, context);
        CVodeInit(memory, rates, 0, state);
        CVodeSVtolerances(memory, TOLERANCE, state);
        CVodeSetUserData(memory, this);
        SUNContext_ClearErrHandlers(context);
        // The limit holds between two samples. It makes a wild trial point a rejected one.
        CVodeSetMaxNumSteps(memory, Model::inputs > 0 ? 500 : 20000);
        if (how.adams) {
            iteration = SUNNonlinSol_FixedPoint(state, 0, context);
            CVodeSetNonlinearSolver(memory, iteration);
        } else {
            matrix = SUNDenseMatrix(N, N, context);
            linear = SUNLinSol_Dense(state, matrix, context);
            CVodeSetLinearSolver(memory, linear, matrix);
            CVodeSetJacFn(memory, jacobian);
        }
        CVodeSensInit(memory, P, CV_STAGGERED, tangent_rates, tangents);
        CVodeSensEEtolerances(memory);
        // The states alone choose the steps, as in Costate.
        CVodeSetSensErrCon(memory, SUNFALSE);
        if (how.adams) {
            tangent_iteration = SUNNonlinSol_FixedPointSens(P, state, 0, context);
            CVodeSetNonlinearSolverSensStg(memory, tangent_iteration);
        }
    }

    Sensitivities(const Sensitivities&) = delete;

    ~Sensitivities() {
        CVodeFree(&memory);
        SUNNonlinSolFree(iteration);
        SUNNonlinSolFree(tangent_iteration);
        SUNLinSolFree(linear);
        SUNMatDestroy(matrix);
        N_VDestroyVectorArray(tangents, P);
        N_VDestroy(state);
    }

    // Writes the residuals and, unless `rows` is null, their derivatives times `scales`, row by row.
    bool run(const double* parameters, const double* scales, double* residuals, double* rows) {
        p = parameters, scale = scales;
        double initial[N][P] = {}, t = 0;
        Model::initial(p, data, NV_DATA_S(state), initial);
        for (int j = 0; j < P; j++)
            for (int i = 0; i < N; i++) NV_Ith_S(tangents[j], i) = initial[i][j] * scale[j];
        restart(t, rows);
        for (const Vector& sample : data) {
            if (sample[0] > t) {
                if (how.restarts) restart(t, rows), CVodeSetStopTime(memory, sample[0]);
                if (CVode(memory, sample[0], state, &t, CV_NORMAL) < 0) return false;
                if (rows) CVodeGetSens(memory, &t, tangents);
            }
            for (int i = 0; i < Model::observed; i++) {
                *residuals++ = Model::weight[i] * NV_Ith_S(state, i) - sample[1 + Model::inputs + i];
                for (int j = 0; rows && j < P; j++) *rows++ = Model::weight[i] * NV_Ith_S(tangents[j], i);
            }
        }
        return true;
    }

  private:
    void restart(double t, bool with_tangents) {
        CVodeReInit(memory, t, state);
        if (with_tangents) {
            CVodeSensReInit(memory, CV_STAGGERED, tangents);
        } else {
            CVodeSensToggleOff(memory);
        }
    }

    // Inputs are linear between equally spaced samples.
    const double* inputs_at(double t) {
        if constexpr (Model::inputs > 0) {
            const double position = t / data[1][0];
            const int k = std::clamp(static_cast<int>(position), 0, static_cast<int>(data.size()) - 2);
            for (int i = 1; i <= Model::inputs; i++)
                inputs[i - 1] = data[k][i] + (position - k) * (data[k + 1][i] - data[k][i]);
        }
        return inputs;
    }

    static int rates(double t, N_Vector y, N_Vector f, void* user) {
        auto& self = *static_cast<Sensitivities*>(user);
        Model::rates(NV_DATA_S(y), self.p, self.inputs_at(t), NV_DATA_S(f));
        return 0;
    }

    static int jacobian(double t, N_Vector y, N_Vector, SUNMatrix out, void* user, N_Vector, N_Vector, N_Vector) {
        auto& self = *static_cast<Sensitivities*>(user);
        double a[N][N] = {}, b[N][P] = {};
        Model::slopes(NV_DATA_S(y), self.p, self.inputs_at(t), a, b);
        for (int i = 0; i < N; i++)
            for (int k = 0; k < N; k++) SM_ELEMENT_D(out, i, k) = a[i][k];
        return 0;
    }

    static int tangent_rates(int, double t, N_Vector y, N_Vector, N_Vector* in, N_Vector* out, void* user, N_Vector,
                             N_Vector) {
        auto& self = *static_cast<Sensitivities*>(user);
        double a[N][N] = {}, b[N][P] = {};
        Model::slopes(NV_DATA_S(y), self.p, self.inputs_at(t), a, b);
        for (int j = 0; j < P; j++) {
            const double* tangent = NV_DATA_S(in[j]);
            for (int i = 0; i < N; i++) {
                double sum = b[i][j] * self.scale[j];
                for (int k = 0; k < N; k++) sum += a[i][k] * tangent[k];
                NV_Ith_S(out[j], i) = sum;
            }
        }
        return 0;
    }

    const Table& data;
    const Integration how;
    sundials::Context context;
    void* memory;
    N_Vector state;
    N_Vector* tangents;
    SUNMatrix matrix = nullptr;
    SUNLinearSolver linear = nullptr;
    SUNNonlinearSolver iteration = nullptr, tangent_iteration = nullptr;
    const double *p = nullptr, *scale = nullptr;
    double inputs[Model::inputs + 1] = {};
};
