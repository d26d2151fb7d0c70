// CVODES with AMICI's settings: BDF, Newton's method, KLU with AMD ordering, and error control on all derivatives.
#pragma once

#include <cvodes/cvodes.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_klu.h>
#include <sunmatrix/sunmatrix_sparse.h>

#include <memory>
#include <sundials/sundials_context.hpp>

#include "problem.hpp"

constexpr long MOST_STEPS = 1000000;
constexpr long STEPS_BETWEEN_CHECKPOINTS = 10000;
constexpr int AMD_ORDERING = 0;

inline int require(int flag) {
    if (flag < 0) throw std::runtime_error(std::string("CVODES failed with ") + CVodeGetReturnFlagName(flag));
    return flag;
}

// CVODES refuses to start towards an instant that rounding cannot tell from the present one.
inline bool apart(double a, double b) { return std::abs(a - b) > 1e-13 * std::max(std::abs(a), std::abs(b)); }

// An N_Vector that shows its numbers. All of this file's objects last until the process ends, and so free nothing.
struct Array {
    static inline sundials::Context context;
    N_Vector vector;
    double* data;

    explicit Array(int size) : vector(N_VNew_Serial(size, context)), data(N_VGetArrayPointer(vector)) {
        N_VEnableFusedOps_Serial(vector, SUNTRUE);
        N_VConst(0, vector);
    }
};

// The Jacobian of the rates in compressed columns, with a whole diagonal. Read as rows, it is the transpose.
class NewtonMatrix {
  public:
    NewtonMatrix() : places(model.rates.by_state.starts[model.rates.rows]) {
        const Slopes& slopes = model.rates.by_state;
        std::vector<std::map<int, int>> columns(model.rates.rows);
        for (int row = 0; row < model.rates.rows; row++) {
            columns[row][row] = -1;
            for (int e = slopes.starts[row]; e < slopes.starts[row + 1]; e++) columns[slopes.columns[e]][row] = e;
        }
        for (const auto& column : columns) {
            for (const auto& [row, entry] : column) {
                if (entry >= 0) places[entry] = rows.size();
                rows.push_back(row);
            }
            starts.push_back(rows.size());
        }
    }

    std::pair<SUNLinearSolver, SUNMatrix> create(N_Vector like, int layout) const {
        SUNMatrix matrix = SUNSparseMatrix(model.rates.rows, model.rates.rows, rows.size(), layout, Array::context);
        SUNLinearSolver solver = SUNLinSol_KLU(like, matrix, Array::context);
        SUNLinSol_KLUSetOrdering(solver, AMD_ORDERING);
        return {solver, matrix};
    }

    // CVODES has set the matrix to zero, pattern and all.
    int fill(Equations& equations, N_Vector x, double sign, SUNMatrix out) const {
        const double* entries = equations.entries(model.rates.by_state, model.rates.rows, NV_DATA_S(x));
        std::copy(starts.begin(), starts.end(), SM_INDEXPTRS_S(out));
        std::copy(rows.begin(), rows.end(), SM_INDEXVALS_S(out));
        for (size_t e = 0; e < places.size(); e++) SM_DATA_S(out)[places[e]] = sign * entries[e];
        return 0;
    }

  private:
    std::vector<int> starts{0}, rows, places;
};

// The states, and their sensitivities in some directions.
class Integrator {
  public:
    Array state;
    std::vector<double*> tangents;

    Integrator(Equations& equations, int directions)
        : state(equations.states), equations(equations), directions(directions), in(directions), out(directions) {
        require(CVodeInit(memory, rates, 0, state.vector));
        require(CVodeSStolerances(memory, TOLERANCE, TOLERANCE));
        require(CVodeSetUserData(memory, this));
        require(CVodeSetMaxNumSteps(memory, MOST_STEPS));
        require(CVodeSetStabLimDet(memory, SUNTRUE));
        const auto [solver, matrix] = newton.create(state.vector, CSC_MAT);
        require(CVodeSetLinearSolver(memory, solver, matrix));
        require(CVodeSetJacFn(memory, jacobian));
        require(CVodeRootInit(memory, model.roots.rows, roots));
        require(CVodeSetNoInactiveRootWarn(memory));
        if (directions == 0) return;
        for (int j = 0; j < directions; j++) {
            const Array tangent(equations.states);
            vectors.push_back(tangent.vector), tangents.push_back(tangent.data);
        }
        require(CVodeSensInit(memory, directions, CV_SIMULTANEOUS, tangent_rates, vectors.data()));
        require(CVodeSensSStolerances(memory, TOLERANCE, Vector(directions, TOLERANCE).data()));
        require(CVodeSetSensErrCon(memory, SUNTRUE));
    }

    Integrator(const Integrator&) = delete;
    virtual ~Integrator() = default;

    virtual void restart(double t) {
        require(CVodeReInit(memory, t, state.vector));
        if (directions > 0) require(CVodeSensReInit(memory, CV_SIMULTANEOUS, vectors.data()));
    }

    // Goes towards an instant. Returns for each switch the direction in which it turned, or nothing if none did.
    std::vector<int> advance(double& t, double goal, int task) {
        const int flag = require(call(t, goal, task));
        if (directions > 0) require(CVodeGetSensDky(memory, t, 0, vectors.data()));
        equations.move_to(t);
        std::vector<int> turns(flag == CV_ROOT_RETURN ? model.roots.rows : 0);
        if (!turns.empty()) require(CVodeGetRootInfo(memory, turns.data()));
        return turns;
    }

  protected:
    virtual int call(double& t, double goal, int task) { return CVode(memory, goal, state.vector, &t, task); }

    static Equations& at(double t, void* self) {
        Equations& equations = static_cast<Integrator*>(self)->equations;
        equations.move_to(t);
        return equations;
    }

    static inline const NewtonMatrix newton;
    void* memory = CVodeCreate(CV_BDF, Array::context);
    Equations& equations;

  private:
    static int rates(double t, N_Vector x, N_Vector f, void* self) {
        at(t, self).evaluate(model.rates.value, NV_DATA_S(x), NV_DATA_S(f));
        return 0;
    }

    static int roots(double t, N_Vector x, double* values, void* self) {
        at(t, self).evaluate(model.roots.value, NV_DATA_S(x), values);
        return 0;
    }

    static int jacobian(double t, N_Vector x, N_Vector, SUNMatrix out, void* self, N_Vector, N_Vector, N_Vector) {
        return newton.fill(at(t, self), x, 1, out);
    }

    static int tangent_rates(int count, double t, N_Vector x, N_Vector, N_Vector* in, N_Vector* out, void* user,
                             N_Vector, N_Vector) {
        auto& self = *static_cast<Integrator*>(user);
        for (int j = 0; j < count; j++) self.in[j] = NV_DATA_S(in[j]), self.out[j] = NV_DATA_S(out[j]);
        at(t, user).push(model.rates, NV_DATA_S(x), count, self.in.data(), self.out.data());
        return 0;
    }

    const int directions;
    std::vector<N_Vector> vectors;
    std::vector<double*> in, out;
};

// The states over one smooth stretch of a run, which it remembers, so that the costate can go back over it.
class AdjointIntegrator final : public Integrator {
  public:
    AdjointIntegrator(Equations& equations, int most_directions)
        : Integrator(equations, 0), costate(equations.states), integral(most_directions) {
        require(CVodeAdjInit(memory, STEPS_BETWEEN_CHECKPOINTS, CV_POLYNOMIAL));
    }

    void restart(double t) override {
        Integrator::restart(t);
        require(CVodeAdjReInit(memory));
        ahead = t, flag = CV_SUCCESS;
    }

    // Carries the costate back in time, and adds to the gradient on the way.
    void go_back(double from, double to, Vector& weights, Vector& gradient) {
        if (!apart(from, to)) return;
        std::copy(weights.begin(), weights.end(), costate.data);
        std::copy(gradient.begin(), gradient.end(), integral.data);
        if (which < 0) create_backward(from);
        require(CVodeReInitB(memory, which, from, costate.vector));
        require(CVodeQuadReInitB(memory, which, integral.vector));
        require(CVodeB(memory, to, CV_NORMAL));
        require(CVodeGetB(memory, which, &from, costate.vector));
        require(CVodeGetQuadB(memory, which, &from, integral.vector));
        std::copy_n(costate.data, weights.size(), weights.begin());
        std::copy_n(integral.data, gradient.size(), gradient.begin());
    }

  private:
    // It goes step by step, since CVodeF would keep a root that it found past its goal even through a restart.
    int call(double& t, double goal, int) override {
        for (int checkpoints; ahead < goal && flag != CV_ROOT_RETURN;)
            flag = require(CVodeF(memory, goal, state.vector, &ahead, CV_ONE_STEP, &checkpoints));
        t = std::min(ahead, goal);
        require(CVodeGetDky(memory, t, 0, state.vector));
        return t == ahead ? flag : CV_SUCCESS;
    }

    // CVODES allows this only after a forward run.
    void create_backward(double t) {
        require(CVodeCreateB(memory, CV_BDF, &which));
        require(CVodeInitB(memory, which, costate_rates, t, costate.vector));
        require(CVodeSStolerancesB(memory, which, TOLERANCE, TOLERANCE));
        require(CVodeSetUserDataB(memory, which, static_cast<Integrator*>(this)));
        require(CVodeSetMaxNumStepsB(memory, which, MOST_STEPS));
        require(CVodeSetStabLimDetB(memory, which, SUNTRUE));
        const auto [solver, matrix] = newton.create(costate.vector, CSR_MAT);
        require(CVodeSetLinearSolverB(memory, which, solver, matrix));
        require(CVodeSetJacFnB(memory, which, costate_jacobian));
        require(CVodeQuadInitB(memory, which, integrand, integral.vector));
        require(CVodeQuadSStolerancesB(memory, which, TOLERANCE, TOLERANCE));
        require(CVodeSetQuadErrConB(memory, which, SUNTRUE));
    }

    static int costate_rates(double t, N_Vector x, N_Vector costate, N_Vector out, void* self) {
        N_VConst(0, out);
        at(t, self).pull_to_states(model.rates, NV_DATA_S(x), NV_DATA_S(costate), NV_DATA_S(out));
        N_VScale(-1, out, out);
        return 0;
    }

    static int integrand(double t, N_Vector x, N_Vector costate, N_Vector out, void* self) {
        N_VConst(0, out);
        at(t, self).pull_to_directions(model.rates, NV_DATA_S(x), NV_DATA_S(costate), NV_DATA_S(out));
        N_VScale(-1, out, out);
        return 0;
    }

    static int costate_jacobian(double t, N_Vector x, N_Vector, N_Vector, SUNMatrix out, void* self, N_Vector, N_Vector,
                                N_Vector) {
        return newton.fill(at(t, self), x, -1, out);
    }

    Array costate, integral;
    int which = -1, flag = CV_SUCCESS;
    double ahead = 0;
};
