package org.costate.results.internal.page;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.costate.estimation.internal.binding.Calendar;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.estimation.internal.objective.ResidualSource.FittedSeries;
import org.costate.results.internal.text.Digits;
import org.costate.solvers.Estimate;
import org.costate.solvers.Fit;
import org.costate.solvers.FunctionEstimate;
import org.costate.solvers.Profile;
import org.jspecify.annotations.Nullable;

/** The curves that a fit finds besides the model's: unknown functions of time, and profiles. */
final class CurveSections {
    private static final int MOST_FUNCTIONS = 24;
    private static final int MOST_PROFILES = 60;

    /** A profile is drawn up to this many times the height of its threshold, which a steep wall would flatten. */
    private static final double MOST_RISE = 6;

    private CurveSections() {}

    static void addFunctions(Page page, Fit fit) {
        if (fit.functions().isEmpty()) {
            return;
        }
        page.section("Unknown functions");
        page.charts(
                "wide",
                page.choose(fit.functions(), MOST_FUNCTIONS, "function").stream()
                        .map(function -> chart(function, calendar(fit, function.name())))
                        .toList());
    }

    /** A function that experiments share has dates only if they all count t from the same one. */
    private static @Nullable Calendar calendar(Fit fit, String function) {
        String experiment = function.contains("@") ? function.substring(function.indexOf('@')) : "";
        List<FittedSeries> series = Formulation.behind(fit.problem()).source().series();
        List<@Nullable Calendar> calendars = series.stream()
                .filter(one -> one.name().endsWith(experiment))
                .<@Nullable Calendar>map(FittedSeries::calendar)
                .distinct()
                .toList();
        return calendars.size() == 1 ? calendars.get(0) : null;
    }

    private static Chart chart(FunctionEstimate function, @Nullable Calendar calendar) {
        double[] times = array(function.times());
        StringBuilder note = new StringBuilder("Linear between " + Prose.count(times.length, "knot"));
        function.penaltyWeights()
                .forEach((norm, weight) ->
                        note.append(", with the penalty " + norm + " " + Digits.significant(weight, 3)));
        return new Chart(function.name() + "(t)", Axis.time(calendar, times), Axis.linear(function.name()))
                .with(
                        times,
                        Layer.band(knots(function, Estimate::lower95), knots(function, Estimate::upper95)),
                        Layer.of(Layer.Shape.PATH, "estimate", "model", knots(function, Estimate::value)))
                .withNote(note + ".");
    }

    private static double[] knots(FunctionEstimate function, ToDoubleFunction<Estimate> part) {
        return function.knots().stream().mapToDouble(part).toArray();
    }

    static void addProfiles(Page page, Fit fit) {
        if (fit.profiles().isEmpty()) {
            return;
        }
        page.section("Profiles");
        page.paragraph(
                "Each curve shows how much the cost rises when one quantity is held at a value and the rest are fitted"
                        + " again. The 95% interval is where the curve stays under the dashed line; on a side where it never"
                        + " rises above it, the interval is open.");
        page.charts(
                "thirds",
                page.choose(fit.profiles(), MOST_PROFILES, "profile").stream()
                        .map(profile -> chart(profile, fit))
                        .toList());
    }

    private static Chart chart(Profile profile, Fit fit) {
        double[] values = array(profile.values());
        double threshold = profile.threshold() - fit.cost();
        double[] rises =
                profile.costs().stream().mapToDouble(cost -> cost - fit.cost()).toArray();
        String interval = EstimateText.of(fit.estimate(profile.name()), fit).interval();
        return new Chart(profile.name(), Axis.suiting(profile.name(), values), Axis.linear("rise in cost"))
                .with(values, Layer.of(Layer.Shape.PATH, "rise in cost", "model", rises))
                .withCeiling(MOST_RISE * threshold)
                .withRule("y", threshold, "")
                .withRule("x", profile.lower95(), "")
                .withRule("x", profile.upper95(), "")
                .withNote(interval.isEmpty() ? "No interval was found." : "95%: " + interval);
    }

    private static double[] array(List<Double> numbers) {
        return numbers.stream().mapToDouble(Double::doubleValue).toArray();
    }
}
