package org.costate.bench;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.core.Problem;
import org.costate.core.Scheme;
import org.costate.core.Simulation;
import org.costate.estimation.internal.objective.Evaluations;
import org.costate.symbolic.Formulas;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** How a run and its gradient grow with the number of doses. The data is simulated. */
public class DosesBenchmark extends Timed {
    private static final int SAMPLES = 20;
    private static final double INTERVAL = 12;
    private static final String ORAL = """
            parameter ka = 1.1, k = 0.1, v = 30, L = 0.4, D = 1.5, F = 0.8
            gut' = -ka*gut
            body' = ka*gut - k*body
            gut(0) = 0
            body(0) = 0
            observe DV = body/v
            """;

    /** All but the last are linear, and must stay on the exact scheme. */
    @Param({"bolus", "infusion", "steady", "saturating"})
    public String kind;

    @Param({"100", "1000"})
    public int doses;

    private Evaluations evaluations;

    /** Creates the state, for JMH to fill in. */
    public DosesBenchmark() {}

    @Setup
    public void prepare() {
        boolean isLinear = !kind.equals("saturating");
        String text = (isLinear ? ORAL : ORAL.replace("k*body", "100*k*body/(v + body)"))
                + "dose AMT into gut: fraction F" + (kind.equals("infusion") ? ", lag L, duration D" : "");
        double[] times = new double[SAMPLES + 1];
        Arrays.setAll(times, row -> row == 0 ? 0 : INTERVAL * doses * row / SAMPLES - 3);
        Map<String, double[]> columns = new HashMap<>(Map.of("t", times));
        Map.of("DV", 0.0, "AMT", 100.0, "II", INTERVAL, "ADDL", doses - 1.0, "SS", kind.equals("steady") ? 1.0 : 0.0)
                .forEach((name, first) -> columns.put(name, Arrays.copyOf(new double[] {first}, times.length)));
        Model model = Formulas.compile(text);
        Dataset data = Dataset.of(columns);
        if (isLinear && !Simulation.of(model, data).scheme().equals(Optional.of(Scheme.EXACT))) {
            throw new IllegalStateException("A linear model with doses has left the exact scheme.");
        }
        evaluations = new Evaluations(Problem.of(model, data));
    }

    @Benchmark
    public double run() {
        return evaluations.cost();
    }

    /** The run, and the adjoint sweep over it. */
    @Benchmark
    public double[] gradient() {
        return evaluations.gradient();
    }
}
