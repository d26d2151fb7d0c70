package org.costate.solvers;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.costate.core.InputException;
import org.costate.core.Parameter;
import org.costate.core.Problem;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.solvers.internal.blackbox.BlackBoxSource;
import org.costate.solvers.internal.blackbox.CurveSampling;

/**
 * Makes a problem of any function of the parameters, such as a finite-element code. Its derivatives are finite
 * differences that stay inside the bounds, at two calls for each parameter.
 *
 * <p>The function gets the values in the order of the parameters. A point at which it throws, or gives a number that is
 * not finite, is rejected. It is called again when a fit is first asked for errors or residuals.
 */
public final class BlackBox {
    private final List<Parameter> parameters;
    private final List<Curve> measured;
    private final Function<double[], double[]> predictor;
    private final BlackBoxSource.Options options;

    private BlackBox(
            List<Parameter> parameters,
            List<Curve> measured,
            Function<double[], double[]> predictor,
            BlackBoxSource.Options options) {
        this.parameters = List.copyOf(parameters);
        this.measured = List.copyOf(measured);
        this.predictor = predictor;
        this.options = options;
    }

    /** Returns a black box whose function gives this many residuals. */
    public static BlackBox ofResiduals(List<Parameter> parameters, int count, Function<double[], double[]> residuals) {
        if (count < 1) {
            throw new InputException("the number of residuals is " + count + "; give 1 or more");
        }
        double[] positions = IntStream.rangeClosed(1, count).asDoubleStream().toArray();
        List<Curve> zeros = List.of(new Curve("residuals", positions, new double[count]));
        return new BlackBox(parameters, zeros, residuals, BlackBoxSource.Options.usual(false));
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
        return new BlackBox(
                parameters,
                targets,
                point -> CurveSampling.sample(simulation.apply(point), targets),
                BlackBoxSource.Options.usual(true));
    }

    /** Divides each residual by the size of its measurement, or by 1 where that is 0, so that units do not matter. */
    public BlackBox withRelativeResiduals() {
        return with(new BlackBoxSource.Options(options.ordered(), true, options.concurrent(), options.accuracy()));
    }

    /** Says that the function may be called from several threads at once. Otherwise calls take turns. */
    public BlackBox withConcurrentCalls() {
        return with(new BlackBoxSource.Options(options.ordered(), options.relative(), true, options.accuracy()));
    }

    /**
     * States the relative error of the function's results, such as 1e-6 for a code that prints seven digits. It sets the
     * step of the finite differences. The default is the rounding of a double.
     */
    public BlackBox withAccuracy(double relative) {
        if (!(relative > 0 && relative <= 0.01)) {
            throw new InputException("the accuracy is " + relative + "; give a positive share of at most 0.01");
        }
        double accuracy = Math.max(relative, Math.ulp(1.0));
        return with(new BlackBoxSource.Options(options.ordered(), options.relative(), options.concurrent(), accuracy));
    }

    private BlackBox with(BlackBoxSource.Options changed) {
        return new BlackBox(parameters, measured, predictor, changed);
    }

    /** Returns the problem, which any solver takes; Levenberg-Marquardt, evolution and the hybrid suit it best. */
    public Problem problem() {
        return Formulation.of(new BlackBoxSource(parameters, measured, predictor, options));
    }
}
