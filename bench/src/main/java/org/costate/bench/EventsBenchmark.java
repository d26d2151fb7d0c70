package org.costate.bench;

import java.util.Map;
import java.util.stream.IntStream;
import org.costate.core.Dataset;
import org.costate.core.Problem;
import org.costate.estimation.internal.objective.Evaluations;
import org.costate.symbolic.Formulas;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** How a run and its gradient grow with the number of events, beside a model that has none. The data is simulated. */
public class EventsBenchmark extends Timed {
    private static final int ROWS = 20;
    private static final String DECAY = "parameter k = 0.4, a = 1, period = 1.01\ny' = -k*y^2\ny(0) = a\nobserve y\n";

    @Param({"at", "when", "sliding", "delay"})
    public String kind;

    /** About how many events, slides or lags the run has. */
    @Param({"100", "1000"})
    public int events;

    private Evaluations evaluations;

    /** Creates the state, for JMH to fill in. */
    public EventsBenchmark() {}

    @Setup
    public void prepare() {
        String text =
                switch (kind) {
                    case "at" -> DECAY + "at 0.5 every period: y += a";
                    case "when" -> DECAY + "when y < a/(1 + 0.4*period): y = a";
                    case "sliding" -> DECAY.replace("-k*y^2", "2*a*sin(3*t/period) - sign(y) - k*y^3");
                    default -> DECAY.replace("-k*y^2", "5*k*y*(1.5 - delay(y, period/1.5))");
                };
        double[] times = IntStream.rangeClosed(1, ROWS)
                .mapToDouble(row -> (double) events * row / ROWS)
                .toArray();
        evaluations = new Evaluations(
                Problem.of(Formulas.compile(text), Dataset.of(Map.of("t", times, "y", new double[ROWS]))));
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
