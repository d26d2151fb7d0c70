package org.costate.solvers.internal.posterior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.costate.core.Parameter;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.estimation.internal.objective.ResidualSource.ReportValue;
import org.costate.solvers.Marginal;
import org.costate.solvers.internal.density.Transforms;
import org.costate.solvers.internal.nuts.Chain;
import org.costate.solvers.internal.nuts.Draw;
import org.costate.solvers.internal.nuts.Metric;

/**
 * Equally long chains in natural units. Immutable; the arrays are never written.
 *
 * @param problem with the noise level among its unknowns, if that was drawn
 * @param marginals those of the unknowns, and then of the reports
 */
public record Draws(Formulation problem, int warmUp, List<Trace> chains, List<Marginal> marginals) {
    /**
     * One chain.
     *
     * @param values for each of the iterations, the unknowns and then the reports
     */
    public record Trace(List<Draw> iterations, double[][] values, double stepSize, Metric metric) {}

    /** Chains that were stopped are cut to one length, or left out if that keeps more draws. */
    static Draws of(Formulation problem, List<Chain> chains, int warmUp) {
        int length = chains.stream()
                .map(chain -> chain.draws().size())
                .max(Comparator.comparingLong(
                        size -> size * reaching(chains, size).count()))
                .orElse(0);
        Transforms transforms = new Transforms(problem);
        List<Trace> traces = reaching(chains, Math.max(1, length))
                .map(chain -> {
                    List<Draw> kept = List.copyOf(chain.draws().subList(0, length));
                    double[][] values = kept.stream()
                            .map(draw -> withReports(problem, transforms.point(draw.position())))
                            .toArray(double[][]::new);
                    return new Trace(kept, values, chain.stepSize(), chain.metric());
                })
                .toList();
        List<String> names =
                new ArrayList<>(problem.unknowns().stream().map(Parameter::name).toList());
        reports(problem, problem.start()).forEach(report -> names.add(report.name()));
        List<Marginal> marginals = new ArrayList<>();
        names.forEach(name -> marginals.add(ChainStatistics.of(name, column(traces, marginals.size()))));
        return new Draws(problem, warmUp, traces, List.copyOf(marginals));
    }

    private static Stream<Chain> reaching(List<Chain> chains, int length) {
        return chains.stream().filter(chain -> chain.draws().size() >= length);
    }

    private static List<ReportValue> reports(Formulation problem, double[] point) {
        return problem.source().reports(problem.expand(point));
    }

    private static double[] withReports(Formulation problem, double[] point) {
        List<ReportValue> reports = reports(problem, point);
        double[] values = Arrays.copyOf(point, point.length + reports.size());
        for (int k = 0; k < reports.size(); k++) {
            values[point.length + k] = reports.get(k).value();
        }
        return values;
    }

    /** Returns the draws of one of the marginals, with a row for each chain. */
    public double[][] column(int index) {
        return column(chains, index);
    }

    private static double[][] column(List<Trace> chains, int index) {
        return chains.stream()
                .map(chain -> Arrays.stream(chain.values)
                        .mapToDouble(row -> row[index])
                        .toArray())
                .toArray(double[][]::new);
    }

    /** Returns the draws of each chain. */
    public int length() {
        return chains.isEmpty() ? 0 : chains.get(0).values.length;
    }

    public int total() {
        return length() * chains.size();
    }

    /** Returns how many trajectories ended in one way. */
    public int count(Draw.Ending ending) {
        return (int) iterations().filter(draw -> draw.ending() == ending).count();
    }

    /** Returns the iterations of all chains, one chain after the other. */
    public Stream<Draw> iterations() {
        return chains.stream().flatMap(chain -> chain.iterations.stream());
    }
}
