package org.costate.cli.fit;

import org.costate.cli.common.Listed;
import org.costate.cli.common.Listed.Under;
import org.costate.solvers.LevenbergMarquardt;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that give Levenberg-Marquardt its textbook rules. */
@Listed(Under.TUNING)
final class DampingOptions {
    @Option(names = "--spectral-damping", description = "lm: take the first damping from the eigenvalues of J'J.")
    private boolean spectral;

    @Option(names = "--gain-ratio", description = "lm: steer the damping by the gain ratio, not by a trust region.")
    private boolean gainRatio;

    @Option(names = "--scale-by-start", description = "lm: measure each step against the start.")
    private boolean scaledByStart;

    @Option(
            names = "--relative-gradient",
            paramLabel = "R",
            description = "lm: stop once the projected gradient has fallen to this share, such as 1e-3.")
    private @Nullable Double relativeGradient;

    boolean isUsed() {
        return spectral || gainRatio || scaledByStart || relativeGradient != null;
    }

    LevenbergMarquardt solver() {
        LevenbergMarquardt solver = new LevenbergMarquardt();
        solver = spectral ? solver.withSpectralFirstDamping() : solver;
        solver = gainRatio ? solver.withGainRatioDamping() : solver;
        solver = scaledByStart ? solver.withScalingByStart() : solver;
        return relativeGradient == null ? solver : solver.withRelativeGradientStop(relativeGradient);
    }
}
