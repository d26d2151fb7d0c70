package org.costate.interval.internal.search;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.interval.Interval;
import org.costate.interval.internal.problem.EnclosedExperiment;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;
import org.jspecify.annotations.Nullable;

/** Encloses a model's reports on boxes, on one thread. One that differs between experiments is listed for each. */
final class Reports {
    private static final int ORDER = 2;
    private static final int MOST_TERMS = 100;

    private final List<Entry> entries = new ArrayList<>();
    private final Predictor predictor;
    private final Interval[] signals;

    private record Entry(String name, int experiment, int formula) {}

    /**
     * What is known of a report on a box.
     *
     * @param prediction null if it may be undefined there
     */
    record Value(Interval range, @Nullable Prediction prediction) {}

    static Predictor.Plan plan(Constraints constraints) {
        return Predictor.Plan.ofFormulas(
                constraints, constraints.model().equations().reports());
    }

    Reports(Predictor.Plan plan) {
        ModelDefinition model = plan.constraints().model();
        List<EnclosedExperiment> experiments = plan.constraints().experiments();
        Tape tape = model.equations().reports();
        boolean[] differs =
                tape.reachedFrom(node -> tape.isLoad(node, Port.PARAMETER) && model.isPerExperiment(tape.index(node)));
        for (int experiment = 0; experiment < experiments.size(); experiment++) {
            for (int formula = 0; formula < tape.resultCount(); formula++) {
                boolean separate = experiments.size() > 1 && differs[tape.result(formula)];
                String suffix =
                        separate ? "@" + experiments.get(experiment).data().name() : "";
                if (separate || experiment == 0) {
                    entries.add(new Entry(model.reports().get(formula) + suffix, experiment, formula));
                }
            }
        }
        this.predictor = new Predictor(plan, ORDER, MOST_TERMS, () -> false);
        this.signals = Collections.nCopies(model.signalCount(), Interval.ENTIRE).toArray(Interval[]::new);
    }

    List<String> names() {
        return entries.stream().map(Entry::name).toList();
    }

    List<Value> on(Interval[] box) {
        predictor.begin(box);
        List<Value> values = new ArrayList<>();
        for (Entry entry : entries) {
            predictor.reach(entry.experiment, 0, signals);
            Prediction prediction = predictor.prediction(entry.formula);
            values.add(new Value(predictor.range(entry.formula, prediction), prediction));
        }
        return values;
    }

    Interval[] ranges(Interval[] box) {
        return on(box).stream().map(Value::range).toArray(Interval[]::new);
    }
}
