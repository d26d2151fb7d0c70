package org.costate.interval.internal.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.interval.Interval;
import org.costate.interval.internal.inclusion.Grade;
import org.costate.interval.internal.inclusion.Valuation;
import org.costate.interval.internal.taylor.SeriesProgram;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;

/**
 * Finds the jumps and kinks of the rates that depend on time and inputs alone, and fences each into a segment a few
 * roundings long. This only saves work and width: an integrator checks every step for itself.
 */
final class TimeSwitches {
    private static final int MOST_TESTS = 100_000;

    /** A condition that is undecided over more of the finest cells than this is no switch at an instant. */
    private static final int WIDEST_FENCE = 256;

    private final SeriesProgram program;
    private final Valuation values;
    private final Interval[] parameters;
    private final boolean none;
    private final List<Interval> fences = new ArrayList<>();
    private double resolution;
    private int testsLeft;

    TimeSwitches(EnclosedExperiment experiment) {
        ModelDefinition model = experiment.model();
        Tape rates = model.equations().rates();
        int[] varying = ParameterRanges.varyingIn(model, rates);
        boolean[] uncertain = rates.reachedFrom(node -> rates.isLoad(node, Port.STATE)
                || (rates.isLoad(node, Port.PARAMETER) && Arrays.binarySearch(varying, rates.index(node)) >= 0));
        Graph graph = new Graph();
        int[] copies = graph.copy(rates);
        int[] switches = IntStream.range(0, rates.size())
                .filter(node -> !uncertain[node]
                        && rates.dependsOn(node, Port.SIGNAL)
                        && rates.operation(node).isSwitch())
                .map(node -> copies[node])
                .toArray();
        this.none = switches.length == 0;
        this.parameters = experiment.parameters();
        this.program = SeriesProgram.ofFormulas(graph.tape(switches), parameters, Segment.signalDegrees(model), 0);
        this.values = program.valuation();
    }

    /** Cuts a segment before and after each switch in it. */
    List<Segment> cut(Segment whole) {
        if (none) {
            return List.of(whole);
        }
        Interval span = whole.start().hull(whole.end());
        fences.clear();
        resolution = 2 * Math.ulp(span.magnitude());
        testsLeft = MOST_TESTS;
        search(whole, span);
        List<Segment> parts = new ArrayList<>();
        Interval from = whole.start();
        for (Interval fence : fences) {
            for (double post : new double[] {fence.lower() - resolution, fence.upper() + resolution}) {
                if (post > from.upper() && post < whole.end().lower()) {
                    parts.add(whole.part(from, Interval.of(post)));
                    from = Interval.of(post);
                }
            }
        }
        parts.add(whole.part(from, whole.end()));
        return parts;
    }

    private void search(Segment whole, Interval span) {
        if (testsLeft-- <= 0) {
            return;
        }
        values.evaluate(parameters, whole.signals(span)[0], Valuation.NONE);
        if (program.grade(values) == Grade.SMOOTH) {
            return;
        }
        if (span.width() > resolution) {
            search(whole, Interval.of(span.lower(), span.midpoint()));
            search(whole, Interval.of(span.midpoint(), span.upper()));
            return;
        }
        int last = fences.size() - 1;
        boolean joins = last >= 0 && span.lower() <= fences.get(last).upper() + 2 * resolution;
        Interval fence = joins ? fences.remove(last).hull(span) : span;
        fences.add(fence);
        if (fence.width() > WIDEST_FENCE * resolution) {
            testsLeft = 0;
        }
    }
}
