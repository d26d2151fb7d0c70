package org.costate.results.internal.page;

import java.util.ArrayList;
import java.util.List;
import org.costate.core.Model;
import org.costate.core.Warning;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.table.Series;
import org.costate.core.internal.text.Numbers;
import org.costate.estimation.internal.binding.Calendar;
import org.costate.estimation.internal.binding.Measurements;
import org.costate.interval.Interval;
import org.costate.interval.Outcome;
import org.costate.interval.Tube;
import org.costate.results.internal.page.Verdict.Tone;
import org.costate.results.internal.text.Bounds;
import org.costate.results.internal.text.Digits;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;
import org.jspecify.annotations.Nullable;

/** The page of guaranteed bounds on the states over time. */
public final class TubePage {
    private static final int MOST_CHARTS = 24;

    private TubePage() {}

    public static Page of(Model model, Measurements data, Tube tube, List<Warning> warnings) {
        Page page = new Page("Guaranteed bounds on the states", verdict(data, tube, warnings));
        if (tube.times().isEmpty()) {
            return page;
        }
        page.section("Bounds over time");
        page.paragraph("The bounds are proved at the computed instants. The shading between them only guides the eye.");
        double[] times = tube.times().stream().mapToDouble(Double::doubleValue).toArray();
        List<Chart> charts = page.choose(tube.states(), MOST_CHARTS, "state").stream()
                .map(state -> chart(model, data, times, state, tube.series(state)))
                .toList();
        page.charts(charts.size() > 4 ? "halves" : "wide", charts);
        HtmlTable table =
                new HtmlTable("lrrr", "State", "At the first instant", "At the last instant", "Greatest width");
        for (int state = 0; state < tube.states().size(); state++) {
            int side = state;
            double width = tube.boxes().stream()
                    .mapToDouble(box -> box.sides().get(side).width())
                    .max()
                    .orElseThrow();
            table.add(
                    tube.states().get(side),
                    Bounds.text(tube.boxes().get(0).sides().get(side)),
                    Bounds.text(tube.boxes().get(times.length - 1).sides().get(side)),
                    Digits.significant(width, 3));
        }
        page.table(table);
        return page;
    }

    private static Verdict verdict(Measurements data, Tube tube, List<Warning> warnings) {
        List<String> sentences = new ArrayList<>();
        List<Double> times = tube.times();
        if (!times.isEmpty()) {
            sentences.add("The bounds cover " + Prose.count(times.size(), "instant") + " from "
                    + instant(data.calendar(), times.get(0)) + " to "
                    + instant(data.calendar(), times.get(times.size() - 1)) + ". They hold for all parameters and"
                    + " initial values in their ranges, rounding errors included, provided that the model and its error"
                    + " bounds are right.");
        }
        if (tube.outcome() != Outcome.COMPLETE) {
            sentences.add("Why it ended: " + Prose.stop(tube.message()));
        }
        return switch (tube.outcome()) {
            case COMPLETE ->
                new Verdict(
                        Tone.of(warnings),
                        "The states are proved to lie within these bounds.",
                        sentences,
                        warnings,
                        List.of());
            case INCONSISTENT ->
                new Verdict(Tone.BAD, "No run of this model agrees with the data.", sentences, warnings, List.of());
            case STOPPED ->
                new Verdict(
                        Tone.CAUTION,
                        "The run stopped early, but the bounds it reached hold.",
                        sentences,
                        warnings,
                        List.of());
        };
    }

    /** Names an instant at which the bounds hold, which a rounded date or number would not be. */
    private static String instant(@Nullable Calendar calendar, double time) {
        String exact = "t = " + Numbers.exact(time);
        if (calendar == null) {
            return exact;
        }
        String date = Axis.instant(calendar, time);
        return Bounds.holdAtDate(time, calendar) ? date : exact + " (about " + date + ")";
    }

    private static Chart chart(Model model, Measurements data, double[] times, String state, List<Interval> bounds) {
        double[] lower = bounds.stream().mapToDouble(Interval::lower).toArray();
        double[] upper = bounds.stream().mapToDouble(Interval::upper).toArray();
        Chart chart = new Chart(state, Axis.time(data.calendar(), times), Axis.linear(state))
                .with(times, Layer.of(Layer.Shape.BOUNDS, "guaranteed bounds", "band", lower, upper))
                .linked("time");
        Tape formulas = CompiledModel.of(model).definition().equations().observed();
        for (int index = 0; index < data.observed().size(); index++) {
            int node = formulas.result(index);
            Series series = data.observed().get(index);
            if (formulas.isLoad(node, Port.STATE)
                    && model.states().get(formulas.index(node)).equals(state)) {
                chart.with(
                        series.times(),
                        Layer.of(Layer.Shape.POINTS, "measured " + series.header(), "measured", series.values()));
            }
        }
        return bounds.stream().allMatch(Interval::isBounded)
                ? chart
                : chart.withNote("Where the shading is missing, no finite bounds were found.");
    }
}
