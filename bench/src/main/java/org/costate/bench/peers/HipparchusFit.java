package org.costate.bench.peers;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.costate.bench.workload.Workload;
import org.costate.bench.workload.Workloads;
import org.costate.core.Parameter;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresBuilder;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresOptimizer;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LevenbergMarquardtOptimizer;
import org.hipparchus.util.Pair;

/** Fits a workload with Hipparchus's integrators and its Levenberg-Marquardt optimizer. */
public final class HipparchusFit {
    private static final List<String> SETUPS =
            List.of("DP853, log scale", "DP853, natural scale", "DP54, log scale", "DP54, natural scale");
    private static final int MOST_RUNS = 500;

    private final SensitivityEquations equations;
    private final List<Parameter> unknowns;
    private final boolean logarithmic;

    HipparchusFit(String name, Workload workload, String setup) {
        equations = new SensitivityEquations(HandModel.of(name), workload, setup.startsWith("DP853"));
        unknowns = workload.model().parameters();
        logarithmic = setup.endsWith("log scale");
    }

    /** Takes the arguments that every peer takes, {@code FOLDER WORKLOAD SECONDS [SETUP]}, but needs no files. */
    public static void main(String[] arguments) {
        Workload workload = Workloads.named(arguments[1]);
        double seconds = Double.parseDouble(arguments[2]);
        List<String> setups = arguments.length > 3 ? List.of(arguments[3]) : SETUPS;
        if (setups.size() > 1) {
            // Otherwise the first set-up would pay for the compiling that serves all.
            setups.forEach(setup -> new HipparchusFit(arguments[1], workload, setup).trial(seconds));
        }
        for (String setup : setups) {
            String members = new HipparchusFit(arguments[1], workload, setup).trial(seconds);
            System.out.println("{\"setup\": \"" + setup + "\"" + members + "}");
        }
    }

    /** Repeats the fit, and takes the median of the last third, by when Java's compiler has caught up. */
    private String trial(double seconds) {
        ThreadMXBean clock = ManagementFactory.getThreadMXBean();
        List<Long> times = new ArrayList<>();
        long end = clock.getCurrentThreadCpuTime() + (long) (1e9 * seconds);
        try {
            Answer answer;
            do {
                long before = clock.getCurrentThreadCpuTime();
                answer = fit();
                times.add(clock.getCurrentThreadCpuTime() - before);
            } while (clock.getCurrentThreadCpuTime() < end);
            List<Long> warm =
                    times.stream().skip(2L * times.size() / 3).sorted().toList();
            return ", \"microseconds\": " + warm.get((warm.size() - 1) / 2) / 1e3 + ", " + answer.members();
        } catch (MathRuntimeException gaveUp) {
            return "";
        }
    }

    Answer fit() {
        double[] start = new double[unknowns.size()];
        Arrays.fill(start, unknown(1));
        LeastSquaresOptimizer.Optimum optimum = new LevenbergMarquardtOptimizer()
                .withCostRelativeTolerance(1e-7)
                .withInitialStepBoundFactor(1)
                .optimize(new LeastSquaresBuilder()
                        .start(start)
                        .model(this::evaluate)
                        .target(new double[equations.residuals.length])
                        .parameterValidator(this::clip)
                        .maxEvaluations(MOST_RUNS)
                        .maxIterations(MOST_RUNS)
                        .build());
        place(optimum.getPoint());
        return new Answer(optimum.getCost() * optimum.getCost(), equations.parameters.clone());
    }

    private double unknown(double shareOfStart) {
        return logarithmic ? Math.log(shareOfStart) : shareOfStart;
    }

    private RealVector clip(RealVector point) {
        for (int j = 0; j < unknowns.size(); j++) {
            Parameter range = unknowns.get(j);
            double lower = unknown(range.lower() / range.start());
            point.setEntry(j, Math.max(lower, Math.min(point.getEntry(j), unknown(range.upper() / range.start()))));
        }
        return point;
    }

    private void place(RealVector point) {
        for (int j = 0; j < unknowns.size(); j++) {
            double start = unknowns.get(j).start();
            equations.parameters[j] = start * (logarithmic ? Math.exp(point.getEntry(j)) : point.getEntry(j));
            equations.scales[j] = logarithmic ? equations.parameters[j] : start;
        }
    }

    private Pair<RealVector, RealMatrix> evaluate(RealVector point) {
        place(point);
        equations.run();
        return new Pair<>(new ArrayRealVector(equations.residuals), new Array2DRowRealMatrix(equations.jacobian));
    }
}
