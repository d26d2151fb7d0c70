// What happens at one instant: switches turn, and the events whose conditions have turned true assign their states.
#pragma once

#include <numeric>

#include "problem.hpp"

inline double dot(const Vector& a, const double* b) { return std::inner_product(a.begin(), a.end(), b, 0.0); }

// One array for each direction.
struct Tangents {
    Vector numbers;
    std::vector<double*> arrays;

    Tangents(int directions, int rows) : numbers(directions * rows) {
        for (int j = 0; j < directions; j++) arrays.push_back(numbers.data() + j * rows);
    }
};

class Jump {
  public:
    // Changes the state, the switches, and `holding`, which tells for each event whether its condition held.
    Jump(Equations& equations, double* x, const std::vector<int>& turns, Vector& holding)
        : equations(equations), before{&model.roots, {x, x + equations.states}, equations.signals} {
        const int n = equations.states;
        rates_before = equations.value(model.rates.value, n, x);
        const Vector speeds = equations.value(model.root_rates, model.roots.rows, x);
        for (size_t k = 0; k < turns.size(); k++) {
            if (turns[k] == 0) continue;
            equations.switches()[k] = turns[k] > 0;
            if (speeds[k] != 0) root = k, speed = speeds[k];
        }
        run_events(x, holding);
        rates_after = equations.value(model.rates.value, n, x);
    }

    // The instant moves by τ = -(the root's tangent) / speed. The state gains τ of the rates before, and loses τ of
    // those after.
    void push(const std::vector<double*>& tangents) const {
        const int directions = tangents.size(), n = equations.states;
        if (directions == 0) return;
        const Vector present = equations.signals;
        Vector shifts(directions);
        if (root >= 0) {
            const Tangents of_roots = before.push(equations, tangents);
            for (int j = 0; j < directions; j++) shifts[j] = -of_roots.arrays[j][root] / speed;
        }
        for (int j = 0; j < directions; j++)
            for (int i = 0; i < n; i++) tangents[j][i] += shifts[j] * rates_before[i];
        for (const Evaluation& assignment : assignments) {
            const Tangents assigned = assignment.push(equations, tangents);
            for (int j = 0; j < directions; j++) std::copy_n(assigned.arrays[j], n, tangents[j]);
        }
        for (int j = 0; j < directions; j++)
            for (int i = 0; i < n; i++) tangents[j][i] -= shifts[j] * rates_after[i];
        equations.signals = present;
    }

    // The transpose of `push`. It leaves the switches as they were before the jump.
    void pull(Vector& costate, Vector& gradient) const {
        double shift = -dot(rates_after, costate.data());
        for (auto assignment = assignments.rbegin(); assignment != assignments.rend(); assignment++) {
            Vector earlier(costate.size());
            assignment->pull(equations, costate, earlier, gradient);
            costate = earlier;
        }
        shift += dot(rates_before, costate.data());
        Vector weights(model.roots.rows);
        if (root >= 0) weights[root] = -shift / speed;
        before.pull(equations, weights, costate, gradient);
    }

  private:
    struct Evaluation {
        const Formula* formula;
        Vector state, signals;

        Tangents push(Equations& equations, const std::vector<double*>& in) const {
            Tangents out(in.size(), formula->rows);
            equations.signals = signals;
            equations.push(*formula, state.data(), in.size(), in.data(), out.arrays.data());
            return out;
        }

        void pull(Equations& equations, const Vector& weights, Vector& costate, Vector& gradient) const {
            equations.signals = signals;
            equations.pull_to_states(*formula, state.data(), weights.data(), costate.data());
            equations.pull_to_directions(*formula, state.data(), weights.data(), gradient.data());
        }
    };

    void run_events(double* x, Vector& holding) {
        for (int k = 0; k < model.event_count; k++) {
            const bool held = holding[k];
            holding[k] = equations.value(model.conditions, model.event_count, x)[k];
            if (held || !holding[k]) continue;
            assignments.push_back({&model.events[k].assignment, {x, x + equations.states}, equations.signals});
            const double* old = assignments.back().state.data();
            equations.evaluate(model.events[k].assignment.value, old, x);
            const int count = model.roots.rows;
            const Vector were = equations.value(model.roots.value, count, old);
            const Vector are = equations.value(model.roots.value, count, x);
            const Vector positions = equations.value(model.comparisons, count, x);
            for (int s = 0; s < count; s++)
                if (were[s] != are[s]) equations.switches()[s] = positions[s];
            k = -1;  // The assignment may have set off an earlier event.
        }
    }

    Equations& equations;
    Evaluation before;
    std::vector<Evaluation> assignments;
    Vector rates_before, rates_after;
    int root = -1;
    double speed = 0;
};
