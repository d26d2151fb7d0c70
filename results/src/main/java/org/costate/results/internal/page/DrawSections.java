package org.costate.results.internal.page;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.costate.estimation.internal.objective.Vectors;
import org.costate.results.internal.page.Layer.Shape;
import org.costate.results.internal.text.Digits;
import org.costate.results.internal.text.PosteriorWords;
import org.costate.solvers.Marginal;
import org.costate.solvers.internal.nuts.Draw;
import org.costate.solvers.internal.posterior.ChainStatistics;
import org.costate.solvers.internal.posterior.Draws;

/** The charts of the draws themselves: marginals, pairs and traces. */
final class DrawSections {
    private static final int MOST_DRAWN = 36;
    private static final int MOST_PAIRS = 15;
    private static final int MOST_POINTS = 1000;
    private static final int BINS = 30;

    /** The style sheet has so many colours for lines. */
    private static final int MOST_CHAINS = 8;

    /** A histogram leaves out this share of the draws at each end, so that one far draw does not squeeze the rest. */
    private static final double LEFT_OUT = 0.002;

    /** One of the marginals, with the draws of all chains in a row, and the scale that suits them. */
    private record Quantity(int index, Marginal marginal, double[] values, Axis axis) {
        DoubleUnaryOperator scale() {
            return axis.scale() == Axis.Scale.LOG ? Math::log : value -> value;
        }

        double[] standardized() {
            double[] scaled = Arrays.stream(values).map(scale()).toArray();
            double mean = Arrays.stream(scaled).average().orElseThrow();
            double[] centred = Arrays.stream(scaled).map(value -> value - mean).toArray();
            Vectors.scale(centred, 1 / Vectors.norm(centred));
            return centred;
        }
    }

    private record Pair(Quantity x, Quantity y, double correlation) {}

    private final Draws draws;

    DrawSections(Draws draws) {
        this.draws = draws;
    }

    void addTo(Page page) {
        page.section("Marginals");
        List<Integer> varying = IntStream.range(0, draws.marginals().size())
                .filter(index -> draws.marginals().get(index).sd() > 0)
                .boxed()
                .toList();
        List<Quantity> shown = page.choose(varying, MOST_DRAWN, "marginal").stream()
                .map(this::quantity)
                .toList();
        page.charts("thirds", shown.stream().map(DrawSections::histogram).toList());
        page.paragraph("The dashed lines are the ends of the 95% interval.");
        addPairs(
                page,
                shown.stream()
                        .filter(one -> one.index < draws.problem().unknowns().size())
                        .toList());
        page.section("Traces");
        page.charts("halves", shown.stream().map(this::trace).toList());
        page.paragraph("Chains that mix cover one another, with no drift and no level stretch.");
    }

    private Quantity quantity(int index) {
        Marginal marginal = draws.marginals().get(index);
        double[] values = Arrays.stream(draws.column(index))
                .flatMapToDouble(Arrays::stream)
                .toArray();
        boolean wide =
                PosteriorWords.spansDecades(marginal) && Arrays.stream(values).allMatch(value -> value > 0);
        return new Quantity(
                index, marginal, values, new Axis(marginal.name(), wide ? Axis.Scale.LOG : Axis.Scale.LINEAR, null));
    }

    private static Chart histogram(Quantity quantity) {
        double[] sorted =
                Arrays.stream(quantity.values).map(quantity.scale()).sorted().toArray();
        double low = ChainStatistics.quantile(sorted, LEFT_OUT);
        double width = (ChainStatistics.quantile(sorted, 1 - LEFT_OUT) - low) / BINS;
        double[] shares = new double[BINS];
        for (double value : sorted) {
            double bin = Math.floor((value - low) / width);
            if (bin >= 0 && bin < BINS) {
                shares[(int) bin] += 100.0 / sorted.length;
            }
        }
        // The outline has two corners for each bin.
        double[] corners = IntStream.range(0, 2 * BINS)
                .map(corner -> (corner + 1) / 2)
                .mapToDouble(edge -> low + edge * width)
                .map(quantity.axis.scale() == Axis.Scale.LOG ? Math::exp : value -> value)
                .toArray();
        double[] heights = IntStream.range(0, 2 * BINS)
                .mapToDouble(corner -> shares[corner / 2])
                .toArray();
        String label = "% of the draws";
        return new Chart(quantity.marginal.name(), new Axis("", quantity.axis.scale(), null), Axis.linear(label))
                .with(
                        corners,
                        Layer.of(Shape.BAND, label, "band", new double[2 * BINS], heights),
                        Layer.line(label, heights))
                .withRule("x", quantity.marginal.lower95(), "")
                .withRule("x", quantity.marginal.upper95(), "");
    }

    private void addPairs(Page page, List<Quantity> unknowns) {
        List<double[]> standard = unknowns.stream().map(Quantity::standardized).toList();
        List<Pair> pairs = new ArrayList<>();
        for (int i = 0; i < unknowns.size(); i++) {
            for (int j = i + 1; j < unknowns.size(); j++) {
                pairs.add(new Pair(unknowns.get(i), unknowns.get(j), Vectors.dot(standard.get(i), standard.get(j))));
            }
        }
        if (pairs.isEmpty()) {
            return;
        }
        page.section("Pairs");
        List<Draw> iterations = draws.iterations().toList();
        IntPredicate diverged = i -> iterations.get(i).ending() == Draw.Ending.DIVERGENCE;
        List<Integer> plain = points(diverged.negate());
        List<Integer> marked = points(diverged);
        page.charts(
                "thirds",
                pairs.stream()
                        .sorted(Comparator.comparingDouble(pair -> -Math.abs(pair.correlation)))
                        .limit(MOST_PAIRS)
                        .map(pair -> {
                            Chart chart = new Chart(
                                    "Correlation " + Digits.decimals(pair.correlation, 2), pair.x.axis, pair.y.axis);
                            scatter(chart, pair, plain, "draw", "model");
                            scatter(chart, pair, marked, "diverged", "outlier");
                            return chart;
                        })
                        .toList());
        page.paragraph((pairs.size() > MOST_PAIRS
                        ? "Of " + pairs.size() + " pairs, the " + MOST_PAIRS + " most correlated are drawn. "
                        : "")
                + "Each shows up to " + Prose.number(MOST_POINTS)
                + " draws. Divergences that gather in one place mark what the chains cannot enter.");
    }

    private List<Integer> points(IntPredicate test) {
        return Prose.spread(
                IntStream.range(0, draws.total()).filter(test).boxed().toList(), MOST_POINTS);
    }

    private static void scatter(Chart chart, Pair pair, List<Integer> points, String label, String colour) {
        Abscissa places = Abscissa.along(
                "", points.stream().mapToDouble(i -> pair.x.values[i]).toArray());
        double[] heights = points.stream().mapToDouble(i -> pair.y.values[i]).toArray();
        chart.with(places.x(), Layer.of(Shape.POINTS, label, colour, places.arrange(heights)));
    }

    private Chart trace(Quantity quantity) {
        double[][] chains = draws.column(quantity.index);
        Layer[] lines = IntStream.range(0, Math.min(MOST_CHAINS, chains.length))
                .mapToObj(c -> Layer.of(Shape.LINE, String.valueOf(c + 1), "line-" + c, chains[c]))
                .toArray(Layer[]::new);
        return new Chart(quantity.marginal.name(), Axis.counting("draw"), new Axis("", quantity.axis.scale(), null))
                .with(IntStream.rangeClosed(1, draws.length()).asDoubleStream().toArray(), lines)
                .linked("traces");
    }
}
