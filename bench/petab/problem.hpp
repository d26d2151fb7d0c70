// The data of a problem, and its model's formulas with their derivatives under one experiment's parameters.
#pragma once

#include <map>
#include <set>

#include "../peers/common.hpp"

extern "C" {
#include "model.h"
}

struct Measurement {
    int observation;
    double constant;  // of the negative log-likelihood, from a logarithm's change of variable
    Vector signals;   // the first of a formula's: t, the measured value, and the cells of the row
    double time() const { return signals[0]; }
};

struct Experiment {
    double start;
    bool preequilibrated;
    Vector parameters;
    std::vector<int> unknown_of;  // for each leading parameter, or -1 if it is fixed
    std::vector<Measurement> measurements;
    std::vector<int> unknowns;  // those that it uses, which are the directions of its sensitivities
};

struct Problem {
    Vector scales;  // the derivative of each unknown in its scaled form
    std::vector<Experiment> experiments;
    size_t most_directions = 1;

    explicit Problem(const std::string& path) {
        const Table lines = read_table(path, 0);
        scales = lines[0];
        for (auto line = lines.begin() + 1; line != lines.end();) {
            Experiment experiment{line[0][0], line[0][1] != 0, line[1], {line[2].begin(), line[2].end()}, {}, {}};
            const auto end = line + 3 + static_cast<int>(line[0][2]);
            for (line += 3; line != end; line++)
                experiment.measurements.push_back({int((*line)[0]), (*line)[1], {line->begin() + 2, line->end()}});
            experiment.unknowns = used_by(experiment);
            most_directions = std::max(most_directions, experiment.unknowns.size());
            experiments.push_back(experiment);
        }
    }

  private:
    static std::vector<int> used_by(const Experiment& experiment) {
        std::set<const Formula*> dynamics{&model.initial, &model.rates, &model.roots};
        for (int k = 0; k < model.event_count; k++) dynamics.insert(&model.events[k].assignment);
        std::set<int> used;
        const auto mark = [&](const Formula& coefficients, const std::set<const Formula*>& readers) {
            const Slopes& slopes = coefficients.by_parameter;
            Vector entries(slopes.starts[coefficients.rows]);
            slopes.entries(experiment.parameters.data(), nullptr, nullptr, entries.data());
            for (const Formula* reader : readers) {
                for (int k = 0; k < reader->by_parameter.starts[reader->rows]; k++) {
                    const int read = reader->by_parameter.columns[k];
                    for (int e = slopes.starts[read]; e < slopes.starts[read + 1]; e++)
                        if (entries[e] != 0) used.insert(experiment.unknown_of[slopes.columns[e]]);
                }
            }
        };
        if (experiment.preequilibrated) mark(model.coefficients_at_rest, dynamics);
        for (const Measurement& point : experiment.measurements)
            dynamics.insert(&model.observations[point.observation].misfit);
        mark(model.coefficients, dynamics);
        used.erase(-1);
        return {used.begin(), used.end()};
    }
};

class Equations {
  public:
    const int states = model.rates.rows;
    Vector signals = Vector(model.first_switch + model.roots.rows);

    void enter(const Problem& problem, const Experiment& experiment, bool at_rest, bool with_slopes) {
        const Formula& formula = at_rest ? model.coefficients_at_rest : model.coefficients;
        coefficients = experiment.parameters;
        Vector values(formula.rows);
        evaluate(formula.value, nullptr, values.data());
        if (with_slopes) chain(problem, experiment, formula);
        coefficients = values;
        signals[0] = experiment.start;
        signals[model.first_switch - 1] = resting = at_rest;
    }

    // Time stands still during a pre-equilibration.
    void move_to(double t) {
        if (!resting) signals[0] = t;
    }

    double* switches() { return signals.data() + model.first_switch; }

    void evaluate(Function* function, const double* x, double* out) const {
        function(coefficients.data(), signals.data(), x, out);
    }

    Vector value(Function* function, int rows, const double* x) const {
        Vector out(rows);
        evaluate(function, x, out.data());
        return out;
    }

    const double* entries(const Slopes& slopes, int rows, const double* x) {
        if (scratch.size() < size_t(slopes.starts[rows])) scratch.resize(slopes.starts[rows]);
        evaluate(slopes.entries, x, scratch.data());
        return scratch.data();
    }

    // Writes a formula's tangents, given those of the states. Both are one array for each direction.
    void push(const Formula& formula, const double* x, int directions, double* const* in, double* const* out) {
        const Slopes& slopes = formula.by_state;
        const double* entry = entries(slopes, formula.rows, x);
        for (int j = 0; j < directions; j++) {
            for (int row = 0; row < formula.rows; row++) {
                double sum = 0;
                for (int e = slopes.starts[row]; e < slopes.starts[row + 1]; e++)
                    sum += entry[e] * in[j][slopes.columns[e]];
                out[j][row] = sum;
            }
        }
        each_slope(formula, x, [&](int row, int direction, double slope) { out[direction][row] += slope; });
    }

    // These add a formula's derivatives, times a weight for each of its rows.
    void pull_to_states(const Formula& formula, const double* x, const double* weights, double* sums) {
        const Slopes& slopes = formula.by_state;
        const double* entry = entries(slopes, formula.rows, x);
        for (int row = 0; row < formula.rows; row++)
            for (int e = slopes.starts[row]; e < slopes.starts[row + 1]; e++)
                sums[slopes.columns[e]] += entry[e] * weights[row];
    }

    void pull_to_directions(const Formula& formula, const double* x, const double* weights, double* sums) {
        each_slope(formula, x, [&](int row, int direction, double slope) { sums[direction] += slope * weights[row]; });
    }

  private:
    // Keeps the derivatives of the coefficients in the experiment's directions, without the zeros.
    void chain(const Problem& problem, const Experiment& experiment, const Formula& formula) {
        const Slopes& slopes = formula.by_parameter;
        const double* entry = entries(slopes, formula.rows, nullptr);
        const std::vector<int>& used = experiment.unknowns;
        links.clear();
        link_starts.assign(1, 0);
        for (int row = 0; row < formula.rows; row++) {
            for (int e = slopes.starts[row]; e < slopes.starts[row + 1]; e++) {
                if (entry[e] == 0) continue;
                const int unknown = experiment.unknown_of[slopes.columns[e]];
                const auto found = std::lower_bound(used.begin(), used.end(), unknown);
                if (found != used.end() && *found == unknown)
                    links.push_back({int(found - used.begin()), entry[e] * problem.scales[unknown]});
            }
            link_starts.push_back(links.size());
        }
    }

    template <class Visit>
    void each_slope(const Formula& formula, const double* x, Visit visit) {
        const Slopes& slopes = formula.by_parameter;
        const double* entry = entries(slopes, formula.rows, x);
        for (int row = 0; row < formula.rows; row++)
            for (int e = slopes.starts[row]; e < slopes.starts[row + 1]; e++)
                for (int k = link_starts[slopes.columns[e]]; k < link_starts[slopes.columns[e] + 1]; k++)
                    visit(row, links[k].direction, entry[e] * links[k].slope);
    }

    struct Link {
        int direction;
        double slope;
    };

    bool resting = false;
    Vector coefficients, scratch;
    std::vector<Link> links;
    std::vector<int> link_starts;
};
