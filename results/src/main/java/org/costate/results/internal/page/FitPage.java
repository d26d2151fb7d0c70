package org.costate.results.internal.page;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.costate.core.Loss;
import org.costate.results.internal.text.Digits;
import org.costate.solvers.Fit;
import org.costate.solvers.Optimum;
import org.costate.thermal.internal.FittedNetwork;

/** The page of a fit, with or without profiles. */
public final class FitPage {
    private static final int MOST_OPTIMA = 12;

    private FitPage() {}

    public static Page of(Fit fit, List<String> remarks) {
        FitVerdict verdict = new FitVerdict(fit);
        List<String> sentences = new ArrayList<>(remarks);
        FittedNetwork.behind(fit).ifPresent(network -> sentences.addAll(network.openElements()));
        Page page = new Page(fit.profiles().isEmpty() ? "Fit" : "Profile likelihood", verdict.verdict(sentences));
        addSections(page, fit, verdict);
        return page;
    }

    static void addSections(Page page, Fit fit, FitVerdict verdict) {
        Optional<FittedNetwork> network = FittedNetwork.behind(fit);
        new SeriesSection(fit).addTo(page);
        network.ifPresent(building -> NetworkDrawing.add(page, building));
        EstimateSection.add(
                page, fit, name -> network.map(building -> building.unit(name)).orElse(""));
        verdict.asides().forEach(warning -> page.paragraph("Note: " + Prose.stop(warning.message())));
        CurveSections.addFunctions(page, fit);
        CurveSections.addProfiles(page, fit);
        CorrelationSection.add(page, fit);
        addSearch(page, fit);
    }

    private static void addSearch(Page page, Fit fit) {
        page.section("Convergence");
        page.paragraph("The method " + fit.method() + " took " + Prose.count(fit.iterations(), "iteration")
                + fit.scheme().map(scheme -> ", with the " + scheme + " scheme").orElse("") + ". It "
                + (fit.converged() ? "converged: " : "stopped (" + fit.status() + "): ") + Prose.stop(fit.message())
                + " " + totals(fit));
        double[] history = fit.history();
        if (history.length > 1) {
            double[] steps = IntStream.range(0, history.length).asDoubleStream().toArray();
            Chart chart = new Chart("Lowest cost so far", Axis.counting("iteration"), Axis.suiting("cost", history));
            page.charts("low", List.of(chart.with(steps, Layer.of(Layer.Shape.PATH, "cost", "model", history))));
        }
        addFinalCosts(page, fit);
        HtmlTable optima = new HtmlTable("rrl", "Cost reached", "Starts that ended there", "");
        for (Optimum optimum :
                fit.optima().subList(0, Math.min(MOST_OPTIMA, fit.optima().size()))) {
            optima.add(
                    Digits.significant(optimum.cost(), 6),
                    Prose.number(optimum.starts()),
                    optimum.converged() ? "" : "not converged");
        }
        int rest = fit.optima().stream()
                .skip(MOST_OPTIMA)
                .mapToInt(Optimum::starts)
                .sum();
        if (rest > 0) {
            optima.add("higher", Prose.number(rest), "");
        }
        page.table(optima);
    }

    /** The waterfall plot: a level stretch is an optimum that several starts found. */
    private static void addFinalCosts(Page page, Fit fit) {
        double[] excess = fit.optima().stream()
                .flatMapToDouble(optimum -> DoubleStream.generate(
                                () -> 1 + optimum.cost() - fit.optima().get(0).cost())
                        .limit(optimum.starts()))
                .toArray();
        if (excess.length > 1) {
            double[] ranks =
                    IntStream.rangeClosed(1, excess.length).asDoubleStream().toArray();
            Chart chart = new Chart(
                    "Final costs of the starts, sorted",
                    Axis.counting("start"),
                    Axis.suiting("cost − best + 1", excess));
            page.charts("low", List.of(chart.with(ranks, Layer.of(Layer.Shape.PATH, "cost", "model", excess))));
        }
    }

    private static String totals(Fit fit) {
        Loss loss = fit.problem().loss();
        return "The sum of squares is " + Digits.significant(fit.sumOfSquares(), 6) + " and the cost "
                + Digits.significant(fit.cost(), 6)
                + (loss.isRobust()
                        ? ", under the " + loss + " loss of scale " + Digits.significant(loss.scale(), 3)
                        : "")
                + (Double.isFinite(fit.aic())
                        ? "; AIC is " + Digits.decimals(fit.aic(), 1) + " and BIC " + Digits.decimals(fit.bic(), 1)
                        : "")
                + ".";
    }
}
