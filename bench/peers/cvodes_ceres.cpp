// Fits a workload with CVODES and Ceres Solver.
#include <ceres/cost_function.h>
#include <ceres/problem.h>
#include <ceres/solver.h>
#include <glog/logging.h>

#include "models.hpp"
#include "sensitivities.hpp"

// Gives up on a set-up that has strayed, or that is slow and has lost to an earlier one.
struct Patience final : ceres::IterationCallback {
    static inline double seconds = 8;
    const double start = now();

    void converged() const { seconds = std::clamp(1.2 * (now() - start), 0.25, seconds); }

    ceres::CallbackReturnType operator()(const ceres::IterationSummary&) override {
        return now() - start < seconds ? ceres::SOLVER_CONTINUE : ceres::SOLVER_ABORT;
    }
};

struct Search {
    bool logarithmic;  // the unknown is log(p/start), or else p/start
    bool eager;        // take the sensitivities at every trial point, so that an accepted one needs no second run
    double function_tolerance;

    double parameter(double unknown, double start) const { return start * (logarithmic ? std::exp(unknown) : unknown); }
    double unknown(double parameter, double start) const {
        return logarithmic ? std::log(parameter / start) : parameter / start;
    }
};

template <class Model>
class Misfit final : public ceres::CostFunction {
    static constexpr int P = Model::unknowns;

  public:
    Misfit(const Workload& workload, Sensitivities<Model>& integrator, Search search)
        : workload(workload), integrator(integrator), search(search),
          values(workload.data.size() * Model::observed), rows(values.size() * P) {
        set_num_residuals(values.size());
        mutable_parameter_block_sizes()->push_back(P);
    }

    bool Evaluate(double const* const* blocks, double* residuals, double** jacobians) const override {
        const bool wanted = jacobians && jacobians[0];
        if (!std::equal(last.begin(), last.end(), blocks[0], blocks[0] + P)) {
            double p[P], scales[P];
            for (int j = 0; j < P; j++) {
                p[j] = search.parameter(blocks[0][j], workload.start[j]);
                scales[j] = search.logarithmic ? p[j] : workload.start[j];
            }
            last.clear();
            if (!integrator.run(p, scales, values.data(), wanted || search.eager ? rows.data() : nullptr)) return false;
            if (wanted || search.eager) last.assign(blocks[0], blocks[0] + P);
        }
        std::copy(values.begin(), values.end(), residuals);
        if (wanted) std::copy(rows.begin(), rows.end(), jacobians[0]);
        return true;
    }

  private:
    const Workload& workload;
    Sensitivities<Model>& integrator;
    const Search search;
    mutable Vector values, rows, last;
};

template <class Model>
Answer fit(const Workload& workload, Sensitivities<Model>& integrator, Search search, bool competing) {
    Vector x(Model::unknowns, search.unknown(1, 1));
    ceres::Problem problem;
    problem.AddResidualBlock(new Misfit<Model>(workload, integrator, search), nullptr, x.data());
    for (int j = 0; j < Model::unknowns; j++) {
        const double lower = search.unknown(workload.lower[j], workload.start[j]);
        const double upper = search.unknown(workload.upper[j], workload.start[j]);
        if (std::isfinite(lower)) problem.SetParameterLowerBound(x.data(), j, lower);
        if (std::isfinite(upper)) problem.SetParameterUpperBound(x.data(), j, upper);
    }
    ceres::Solver::Options options;
    options.linear_solver_type = ceres::DENSE_QR;
    options.logging_type = ceres::SILENT;
    options.function_tolerance = search.function_tolerance;
    options.max_num_iterations = 500;
    Patience patience;
    options.callbacks.push_back(&patience);
    // Bounds would otherwise add a line search to every step.
    options.max_num_line_search_step_size_iterations = 0;
    ceres::Solver::Summary summary;
    ceres::Solve(options, &problem, &summary);
    if (summary.termination_type != ceres::CONVERGENCE) return {};
    if (competing) patience.converged();
    for (int j = 0; j < Model::unknowns; j++) x[j] = search.parameter(x[j], workload.start[j]);
    return {2 * summary.final_cost, x};
}

std::string describe(Integration how, Search search) {
    std::ostringstream text;
    text << (how.adams ? "Adams" : "BDF") << (how.restarts ? " restarted at each sample" : "")
         << (search.logarithmic ? ", log scale" : ", natural scale") << ", sensitivities at "
         << (search.eager ? "every" : "each accepted") << " point, cost tolerance " << search.function_tolerance;
    return text.str();
}

template <class Model>
void try_setups(const Request& request) {
    const Workload workload(request.stem);
    for (bool adams : {true, false}) {
        for (bool restarts : {true, false}) {
            if ((adams && Model::stiff) || (restarts && Model::inputs == 0)) continue;
            Sensitivities<Model> integrator(workload.data, {adams, restarts});
            for (double tolerance : {1e-6, 1e-9}) {
                for (bool logarithmic : {true, false}) {
                    for (bool eager : {true, false}) {
                        const Search search{logarithmic, eager, tolerance};
                        const std::string setup = describe({adams, restarts}, search);
                        if (request.wants(setup))
                            trial(setup, request.seconds, [&] { return fit(workload, integrator, search, request.setup.empty()); });
                    }
                }
            }
        }
    }
}

int main(int count, char** arguments) {
    FLAGS_minloglevel = google::GLOG_FATAL;
    const Request request(count, arguments);
    const std::string& name = request.name;
    if (name == "r3c2") try_setups<Building>(request);
    else if (name == "gasoil") try_setups<GasOil>(request);
    else if (name == "methanol") try_setups<Methanol>(request);
    else if (name == "lynx-hare") try_setups<LynxHare>(request);
    else if (name == "robertson") try_setups<Robertson>(request);
    else return std::fprintf(stderr, "no model is called %s\n", name.c_str()), 2;
}
