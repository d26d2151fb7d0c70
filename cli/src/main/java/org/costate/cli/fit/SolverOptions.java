package org.costate.cli.fit;

import java.util.List;
import org.costate.cli.common.Choices;
import org.costate.cli.common.Listed;
import org.costate.cli.common.Listed.Under;
import org.costate.cli.common.RunOptions;
import org.costate.core.InputException;
import org.costate.solvers.Bfgs;
import org.costate.solvers.Control;
import org.costate.solvers.GradientDescent;
import org.costate.solvers.Hybrid;
import org.costate.solvers.Multistart;
import org.costate.solvers.Quasilinearization;
import org.costate.solvers.Solver;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that choose a solver. One that the chosen method would ignore is an error. */
@Listed(Under.SEARCH)
public final class SolverOptions {
    private static final List<String> METHODS =
            List.of("auto", "lm", "bfgs", "gradient", "quasilinear", "evolution", "hybrid");

    @Listed(Under.COMMON)
    @Option(
            names = "--method",
            paramLabel = "NAME",
            description = "lm, quasilinear, bfgs, gradient, evolution or hybrid (default: lm or quasilinear, by size).")
    private String method = "auto";

    @Listed(Under.COMMON)
    @Option(
            names = "--starts",
            paramLabel = "N",
            description = "Run from N starts that fill the ranges; keep the best.")
    private int starts = 1;

    @Option(names = "--ignore-start", description = "Draw all the starts, and leave out the model's own.")
    private boolean ignoreStart;

    @Option(names = "--max-iterations", paramLabel = "N", description = "The most iterations from one start.")
    private @Nullable Integer iterationLimit;

    @Listed(Under.TUNING)
    @Option(
            names = "--descent-step",
            paramLabel = "S",
            description = "gradient: a fixed step in the scaled unknowns, in place of the optimal one.")
    private @Nullable Double descentStep;

    @Mixin
    private DampingOptions damping;

    @Mixin
    private EvolutionOptions evolution;

    public Solver solver() {
        String chosen = Choices.parse("--method", method, METHODS);
        require(descentStep != null, "--descent-step belongs", chosen, "gradient");
        require(
                evolution.isUsed(),
                "--evolution, --parents, --children, --spread and --generations belong",
                chosen,
                "hybrid",
                "evolution");
        Double target = evolution.targetCost();
        require(
                target != null && starts == 1,
                "without --starts, --target-cost belongs",
                chosen,
                "hybrid",
                "evolution");
        require(
                damping.isUsed() && !chosen.equals("auto"),
                "--spectral-damping, --gain-ratio, --scale-by-start and --relative-gradient belong",
                chosen,
                "lm",
                "hybrid");
        Solver local = damping.isUsed() ? damping.solver() : Solver.automatic();
        Solver solver =
                switch (chosen) {
                    case "lm" -> damping.solver();
                    case "quasilinear" -> new Quasilinearization();
                    case "bfgs" -> new Bfgs();
                    case "gradient" ->
                        descentStep == null ? new GradientDescent() : new GradientDescent().withFixedStep(descentStep);
                    case "evolution" -> evolution.evolution();
                    case "hybrid" -> new Hybrid(evolution.evolution(), local);
                    default -> local;
                };
        Multistart multistart = new Multistart(starts, solver);
        multistart = ignoreStart ? multistart.withoutOwnStart() : multistart;
        return target == null ? multistart : multistart.withTargetCost(target);
    }

    private static void require(boolean used, String options, String chosen, String... methods) {
        if (used && !List.of(methods).contains(chosen)) {
            throw new InputException(options + " to another method; use --method " + String.join(" or ", methods));
        }
    }

    /** Returns the control that the options ask for. From now on Ctrl-C cancels the run, and does not end the process. */
    public Control control(RunOptions run) {
        Control control = run.control();
        return iterationLimit == null ? control : control.withIterationLimit(iterationLimit);
    }
}
