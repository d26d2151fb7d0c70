// The gradient of the rod's cost by the adjoint of CVODES.
#include <cvodes/cvodes.h>
#include <nvector/nvector_serial.h>
#include <sundials/sundials_context.hpp>
#include <sunlinsol/sunlinsol_band.h>
#include <sunmatrix/sunmatrix_band.h>

#include "common.hpp"

// More steps than a run takes, so that the backward sweep recomputes nothing.
constexpr long STEPS_BETWEEN_CHECKPOINTS = 2000;

void require(int flag) {
    if (flag < 0) throw std::runtime_error("CVODES failed with " + std::to_string(flag));
}

class Rod {
  public:
    Rod(const Workload& workload, int interpolation, double costate_floor)
        : data(workload.data), k(workload.start), n(k.size() + 1), sensors(data[0].size() - 1), residuals(data) {
        state = N_VNew_Serial(n, context);
        N_VEnableFusedOps_Serial(state, SUNTRUE);
        costate = N_VClone(state);
        gradient = N_VNew_Serial(n - 1, context);
        N_VEnableFusedOps_Serial(gradient, SUNTRUE);
        for (N_Vector vector : {state, costate, gradient}) N_VConst(0, vector);
        for (int side : {0, 1}) {
            matrices[side] = SUNBandMatrix(n, 1, 1, context);
            solvers[side] = SUNLinSol_Band(state, matrices[side], context);
        }
        memory = CVodeCreate(CV_BDF, context);
        require(CVodeInit(memory, rates, 0, state));
        require(CVodeSStolerances(memory, TOLERANCE, TOLERANCE));
        require(CVodeSetUserData(memory, this));
        require(CVodeSetLinearSolver(memory, solvers[0], matrices[0]));
        require(CVodeSetJacFn(memory, jacobian));
        require(CVodeAdjInit(memory, STEPS_BETWEEN_CHECKPOINTS, interpolation));
        forward();
        require(CVodeCreateB(memory, CV_BDF, &which));
        require(CVodeInitB(memory, which, costate_rates, data.back()[0], costate));
        require(CVodeSStolerancesB(memory, which, TOLERANCE, costate_floor));
        require(CVodeSetUserDataB(memory, which, this));
        require(CVodeSetLinearSolverB(memory, which, solvers[1], matrices[1]));
        require(CVodeSetJacFnB(memory, which, costate_jacobian));
        require(CVodeQuadInitB(memory, which, gradient_rates, gradient));
    }

    Rod(const Rod&) = delete;

    ~Rod() {
        CVodeFree(&memory);
        for (int side : {0, 1}) SUNLinSolFree(solvers[side]), SUNMatDestroy(matrices[side]);
        for (N_Vector vector : {state, costate, gradient}) N_VDestroy(vector);
    }

    Answer run() {
        const double sum = forward();
        N_VConst(0, costate);
        N_VConst(0, gradient);
        // The costate jumps at each measurement, where a multistep method has to start afresh.
        for (int row = data.size() - 1; row >= 0; row--) {
            for (int s = 1; s <= sensors; s++) NV_Ith_S(costate, cell(s)) += residuals[row][s];
            require(CVodeReInitB(memory, which, data[row][0], costate));
            require(CVodeQuadReInitB(memory, which, gradient));
            require(CVodeB(memory, row > 0 ? data[row - 1][0] : 0, CV_NORMAL));
            double t;
            require(CVodeGetB(memory, which, &t, costate));
            require(CVodeGetQuadB(memory, which, &t, gradient));
        }
        return {sum, Vector(NV_DATA_S(gradient), NV_DATA_S(gradient) + n - 1)};
    }

  private:
    int cell(int sensor) const { return n * sensor / sensors - 1; }

    double forward() {
        for (int i = 0; i < n; i++) NV_Ith_S(state, i) = 1 + std::sin(7.0 * (i + 1) / n);
        require(CVodeReInit(memory, 0, state));
        require(CVodeAdjReInit(memory));
        double sum = 0, t;
        int checkpoints;
        for (size_t row = 0; row < data.size(); row++) {
            require(CVodeF(memory, data[row][0], state, &t, CV_NORMAL, &checkpoints));
            for (int s = 1; s <= sensors; s++) {
                residuals[row][s] = NV_Ith_S(state, cell(s)) - data[row][s];
                sum += residuals[row][s] * residuals[row][s];
            }
        }
        return sum;
    }

    // Writes sign * (conduction of v - loss * u^3 * v). Conduction is symmetric, so it serves the costate too.
    void apply(const double* u, const double* v, double loss, double sign, double* __restrict out) const {
        const double* c = k.data();
        const auto radiation = [=](int i) { return loss * u[i] * u[i] * u[i] * v[i]; };
        out[0] = sign * (c[0] * (v[1] - v[0]) - radiation(0));
        for (int i = 1; i < n - 1; i++)
            out[i] = sign * (c[i - 1] * (v[i - 1] - v[i]) + c[i] * (v[i + 1] - v[i]) - radiation(i));
        out[n - 1] = sign * (c[n - 2] * (v[n - 2] - v[n - 1]) - radiation(n - 1));
    }

    int fill(const double* u, double sign, SUNMatrix out) const {
        for (int i = 0; i < n; i++) {
            const double left = i > 0 ? k[i - 1] : 0, right = i < n - 1 ? k[i] : 0;
            double* column = SM_COLUMN_B(out, i);
            column[-1] = sign * left, column[1] = sign * right;
            column[0] = -sign * (left + right + 0.4 * u[i] * u[i] * u[i]);
        }
        return 0;
    }

    static int rates(double t, N_Vector u, N_Vector out, void* rod) {
        static_cast<Rod*>(rod)->apply(NV_DATA_S(u), NV_DATA_S(u), 0.1, 1, NV_DATA_S(out));
        NV_Ith_S(out, 0) += 20 * (1 + std::sin(3 * t));
        return 0;
    }

    static int costate_rates(double, N_Vector u, N_Vector v, N_Vector out, void* rod) {
        static_cast<Rod*>(rod)->apply(NV_DATA_S(u), NV_DATA_S(v), 0.4, -1, NV_DATA_S(out));
        return 0;
    }

    static int gradient_rates(double, N_Vector states, N_Vector costates, N_Vector rates, void*) {
        const double *u = NV_DATA_S(states), *v = NV_DATA_S(costates);
        double* __restrict out = NV_DATA_S(rates);
        for (int i = 0, size = NV_LENGTH_S(rates); i < size; i++) out[i] = (u[i] - u[i + 1]) * (v[i] - v[i + 1]);
        return 0;
    }

    static int jacobian(double, N_Vector u, N_Vector, SUNMatrix out, void* rod, N_Vector, N_Vector, N_Vector) {
        return static_cast<Rod*>(rod)->fill(NV_DATA_S(u), 1, out);
    }

    static int costate_jacobian(double, N_Vector u, N_Vector, N_Vector, SUNMatrix out, void* rod, N_Vector, N_Vector,
                                N_Vector) {
        return static_cast<Rod*>(rod)->fill(NV_DATA_S(u), -1, out);
    }

    const Table& data;
    const Vector& k;
    const int n, sensors;
    Table residuals;
    sundials::Context context;
    void* memory;
    int which;
    N_Vector state, costate, gradient;
    SUNMatrix matrices[2];
    SUNLinearSolver solvers[2];
};

int main(int count, char** arguments) {
    const Request request(count, arguments);
    const Workload workload(request.stem);
    for (double costate_floor : {1e-10, 1e-9, 1e-8}) {
        for (int interpolation : {CV_HERMITE, CV_POLYNOMIAL}) {
            std::ostringstream setup;
            setup << "BDF, band solver, " << (interpolation == CV_HERMITE ? "Hermite" : "polynomial")
                  << " interpolation, absolute tolerance of the costate " << costate_floor;
            if (!request.wants(setup.str())) continue;
            Rod rod(workload, interpolation, costate_floor);
            trial(setup.str(), request.seconds, [&] { return rod.run(); });
        }
    }
}
