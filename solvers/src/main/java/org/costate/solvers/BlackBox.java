package org.costate.solvers;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.core.Parameter;
import org.costate.core.Problem;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.estimation.internal.objective.ResidualSource;
import org.costate.solvers.internal.blackbox.BlackBoxPrediction;
import org.costate.solvers.internal.blackbox.BlackBoxSource;
import org.costate.solvers.internal.blackbox.CurveSampling;
import org.costate.solvers.internal.program.ProgramSource;

/**
 * Makes a problem of any function of the parameters, or of an outside program, such as a finite-element code. Its
 * derivatives are finite differences that stay inside the bounds, with steps that suit the noise of its results.
 *
 * <p>A function gets the values in the order of the parameters. A point at which it throws, or gives a number that is
 * not finite, is rejected. One search calls it at no point twice. It may be called at a few more points when a fit is
 * first asked for errors or warnings.
 */
public final class BlackBox {
    private final Function<BlackBoxSource.Options, ResidualSource> source;
    private final BlackBoxSource.Options options;

    private BlackBox(Function<BlackBoxSource.Options, ResidualSource> source, BlackBoxSource.Options options) {
        this.source = source;
        this.options = options;
    }

    private static BlackBox of(
            List<Parameter> parameters,
            List<Curve> measured,
            Function<double[], BlackBoxPrediction> function,
            boolean ordered) {
        List<Parameter> copy = List.copyOf(parameters);
        return new BlackBox(
                options -> new BlackBoxSource(copy, measured, function, options),
                BlackBoxSource.Options.usual(ordered));
    }

    /** Returns a black box whose function gives this many residuals. */
    public static BlackBox ofResiduals(List<Parameter> parameters, int count, Function<double[], double[]> residuals) {
        if (count < 1) {
            throw new InputException("the number of residuals is " + count + "; give 1 or more");
        }
        double[] positions = IntStream.rangeClosed(1, count).asDoubleStream().toArray();
        List<Curve> zeros = List.of(new Curve("residuals", positions, new double[count]));
        return of(
                parameters,
                zeros,
                point -> BlackBoxPrediction.of(residuals.apply(point).clone()),
                false);
    }

    /**
     * Returns a black box whose function computes a curve for each measured one, of the same name. The computed curves
     * may have any abscissae that span the measured ones, to which they are interpolated linearly.
     */
    public static BlackBox ofCurves(
            List<Parameter> parameters, List<Curve> measured, Function<double[], List<Curve>> simulation) {
        if (measured.isEmpty()) {
            throw new InputException("there is no measured curve; give at least one");
        }
        List<Curve> targets = List.copyOf(measured);
        return of(parameters, targets, point -> CurveSampling.sample(simulation.apply(point), targets), true);
    }

    /**
     * Returns a black box that runs a program for each experiment of the data. The first column of its table is the
     * abscissa, which the data has under the same name. The program is first run, at the model's starts, by {@link #problem}.
     *
     * @param model from {@code Formulas.compileForProgram}
     */
    public static BlackBox ofProgram(Model model, Dataset data, ExternalProgram program) {
        return new BlackBox(
                options -> ProgramSource.of(model, data, program.settings(), options),
                BlackBoxSource.Options.usual(true));
    }

    /** Divides each residual by the size of its measurement, or by 1 where that is 0, so that units do not matter. */
    public BlackBox withRelativeResiduals() {
        return with(new BlackBoxSource.Options(options.ordered(), true, options.concurrent(), options.accuracy()));
    }

    /** Says that the function may be called from several threads at once. Otherwise calls take turns. A program has its jobs instead. */
    public BlackBox withConcurrentCalls() {
        return with(new BlackBoxSource.Options(options.ordered(), options.relative(), true, options.accuracy()));
    }

    /**
     * States the relative error of the function's results, such as 1e-6 for a code that prints seven digits. It sets the
     * step of the finite differences, unless more is found. By default the error is read from the results' digits, or measured.
     */
    public BlackBox withAccuracy(double relative) {
        if (!(relative > 0 && relative <= 0.01)) {
            throw new InputException("the accuracy is " + relative + "; give a positive share of at most 0.01");
        }
        double accuracy = Math.max(relative, Math.ulp(1.0));
        return with(new BlackBoxSource.Options(options.ordered(), options.relative(), options.concurrent(), accuracy));
    }

    private BlackBox with(BlackBoxSource.Options changed) {
        return new BlackBox(source, changed);
    }

    /**
     * Returns the problem, which any solver takes; Levenberg-Marquardt, evolution and the hybrid suit it best.
     *
     * @throws org.costate.core.ModelFailureException if a program fails at the model's starts
     */
    public Problem problem() {
        return Formulation.of(source.apply(options));
    }
}
