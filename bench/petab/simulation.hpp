// Runs the experiments of a problem one after the other, each with its own pre-equilibration, as AMICI does.
#pragma once

#include <utility>

#include "integrators.hpp"
#include "jump.hpp"

enum class Method { RUN, FORWARD, ADJOINT };

class Simulation {
  public:
    double cost = 0;
    Vector gradient;

    explicit Simulation(const Problem& problem) : problem(problem) {}

    void evaluate(Method method) {
        cost = 0;
        gradient.assign(method == Method::RUN ? 0 : problem.scales.size(), 0);
        for (const Experiment& experiment : problem.experiments) {
            if (experiment.measurements.empty()) continue;
            directions = method == Method::RUN ? 0 : experiment.unknowns.size();
            own_gradient.assign(directions, 0);
            // A run to rest always has forward sensitivities.
            adjoint = method == Method::ADJOINT && directions > 0 && std::isfinite(experiment.measurements.back().time());
            run(experiment);
            for (int j = 0; j < directions; j++) gradient[experiment.unknowns[j]] += own_gradient[j];
        }
    }

  private:
    // The derivative in the states of the cost at one instant.
    struct Impulse {
        double time;
        Vector weights;
    };

    // From one jump to the next.
    struct Stretch {
        Jump jump;
        double start;
        std::vector<Impulse> impulses;
    };

    void run(const Experiment& experiment) {
        auto& forward = integrators[directions];
        if (!forward) forward = std::make_unique<Integrator>(equations, directions);
        initialize(experiment, *forward);
        if (experiment.preequilibrated) {
            begin(experiment.start, false);
            run_to_rest();
            equations.enter(problem, experiment, false, directions > 0);
        }
        begin(experiment.start, adjoint);
        for (const Measurement& measurement : experiment.measurements) {
            if (measurement.time() != reached) std::isinf(measurement.time()) ? run_to_rest() : run_to(measurement.time());
            reached = measurement.time();
            compare(measurement);
        }
        if (adjoint) sweep_back(forward->tangents);
    }

    void initialize(const Experiment& experiment, Integrator& forward) {
        integrator = &forward;
        equations.enter(problem, experiment, experiment.preequilibrated, directions > 0);
        equations.evaluate(model.initial.value, nullptr, forward.state.data);
        if (directions > 0) equations.push(model.initial, nullptr, directions, nullptr, forward.tangents.data());
        holding.clear();
        for (int k = 0; k < model.event_count; k++) holding.push_back(!model.events[k].initially);
    }

    void begin(double start, bool remembering) {
        t = reached = start;
        remembers = remembering;
        stretches.clear();
        equations.evaluate(model.comparisons, integrator->state.data, equations.switches());
        jump(turns_at_zero());
    }

    void jump(const std::vector<int>& turns) {
        const Jump made(equations, integrator->state.data, turns, holding);
        if (remembers) {
            if (recorders.size() == stretches.size())
                recorders.push_back(std::make_unique<AdjointIntegrator>(equations, problem.most_directions));
            Integrator* next = recorders[stretches.size()].get();
            std::copy_n(integrator->state.data, equations.states, next->state.data);
            integrator = next;
            stretches.push_back({made, t, {}});
        } else {
            made.push(integrator->tangents);
        }
        integrator->restart(t);
    }

    // Finds the switches that turn exactly now. CVODES overlooks them at its start, and may put them after a measurement.
    std::vector<int> turns_at_zero() {
        const int count = model.roots.rows;
        const Vector roots = equations.value(model.roots.value, count, integrator->state.data);
        std::vector<int> turns;
        for (int k = 0; k < count; k++) {
            const double speed = roots[k] == 0 ? equations.value(model.root_rates, count, integrator->state.data)[k] : 0;
            if (speed == 0 || (speed > 0) == (equations.switches()[k] != 0)) continue;
            turns.resize(count);
            turns[k] = speed > 0 ? 1 : -1;
        }
        return turns;
    }

    void advance(double goal, int task) {
        std::vector<int> turns = integrator->advance(t, goal, task);
        if (turns.empty()) turns = turns_at_zero();
        if (!turns.empty()) jump(turns);
    }

    void run_to(double goal) {
        while (apart(t, goal)) advance(goal, CV_NORMAL);
    }

    void run_to_rest() {
        for (long steps = 0; !is_at_rest(); steps++) {
            if (steps == MOST_STEPS) throw std::runtime_error("the model does not come to rest");
            advance(10 * std::max(1.0, t), CV_ONE_STEP);
        }
    }

    // AMICI's default is 100 times this tolerance, at which the likelihood of Zheng's published problem is off by 0.14.
    bool is_at_rest() {
        const int n = equations.states;
        const auto is_still = [n](const double* values, const double* rates) {
            double sum = 0;
            for (int i = 0; i < n; i++) sum += std::pow(rates[i] / (TOLERANCE * (1 + std::abs(values[i]))), 2);
            return sum < n;
        };
        const double* x = integrator->state.data;
        if (!is_still(x, equations.value(model.rates.value, n, x).data())) return false;
        const Tangents rates(directions, n);
        if (directions > 0) equations.push(model.rates, x, directions, integrator->tangents.data(), rates.arrays.data());
        return std::equal(integrator->tangents.begin(), integrator->tangents.end(), rates.arrays.begin(), is_still);
    }

    void compare(const Measurement& measurement) {
        const auto& [misfit, laplace] = model.observations[measurement.observation];
        const double* x = integrator->state.data;
        std::copy(measurement.signals.begin() + 1, measurement.signals.end(), equations.signals.begin() + 1);
        double values[2];
        equations.evaluate(misfit.value, x, values);
        const double r = values[0], weights[] = {laplace ? std::copysign(1, r) : r, 1};
        cost += measurement.constant + values[1] + (laplace ? std::abs(r) + M_LN2 : (r * r + std::log(2 * M_PI)) / 2);
        if (adjoint) {
            std::vector<Impulse>& impulses = stretches.back().impulses;
            if (impulses.empty() || impulses.back().time != t) impulses.push_back({t, Vector(equations.states)});
            equations.pull_to_states(misfit, x, weights, impulses.back().weights.data());
            equations.pull_to_directions(misfit, x, weights, own_gradient.data());
        } else if (directions > 0) {
            // This measurement's rows of the Jacobian.
            equations.push(misfit, x, directions, integrator->tangents.data(), rows.arrays.data());
            for (int j = 0; j < directions; j++) own_gradient[j] += weights[0] * rows.arrays[j][0] + rows.arrays[j][1];
        }
    }

    void sweep_back(const std::vector<double*>& initial_tangents) {
        Vector costate(equations.states);
        for (int k = stretches.size() - 1; k >= 0; k--) {
            for (auto impulse = stretches[k].impulses.rbegin(); impulse != stretches[k].impulses.rend(); impulse++) {
                recorders[k]->go_back(std::exchange(t, impulse->time), impulse->time, costate, own_gradient);
                for (int i = 0; i < equations.states; i++) costate[i] += impulse->weights[i];
            }
            recorders[k]->go_back(std::exchange(t, stretches[k].start), stretches[k].start, costate, own_gradient);
            stretches[k].jump.pull(costate, own_gradient);
        }
        for (int j = 0; j < directions; j++) own_gradient[j] += dot(costate, initial_tangents[j]);
    }

    const Problem& problem;
    Equations equations;
    // CVODES's memory is kept from one run to the next: by the number of directions, and for each stretch.
    std::map<int, std::unique_ptr<Integrator>> integrators;
    std::vector<std::unique_ptr<AdjointIntegrator>> recorders;
    Tangents rows{int(problem.most_directions), 2};

    // The experiment under way. `reached` is the instant of its last measurement so far.
    Integrator* integrator = nullptr;
    int directions = 0;
    bool adjoint = false, remembers = false;
    double t = 0, reached = 0;
    Vector holding, own_gradient;
    std::vector<Stretch> stretches;
};
