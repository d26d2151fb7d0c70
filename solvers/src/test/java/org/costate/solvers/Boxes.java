package org.costate.solvers;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.costate.core.Parameter;
import org.costate.core.Problem;
import org.costate.core.Warning;

/** Small problems with known answers, as black boxes. */
final class Boxes {
    /** A curve's value at one abscissa. */
    interface Shape {
        double at(double[] parameters, double x);
    }

    private Boxes() {}

    static List<Parameter> starts(double... values) {
        return IntStream.range(0, values.length)
                .mapToObj(j -> Parameter.of("p" + (j + 1), values[j]))
                .toList();
    }

    static double[] grid(int count, double end) {
        return IntStream.range(0, count).mapToDouble(i -> end * i / (count - 1)).toArray();
    }

    static double[] sample(Shape shape, double[] truth, double[] abscissae, double noise, long seed) {
        Random random = new Random(seed);
        return Arrays.stream(abscissae)
                .map(x -> shape.at(truth, x) + noise * random.nextGaussian())
                .toArray();
    }

    static Problem curve(List<Parameter> parameters, Shape shape, double[] abscissae, double[] measured) {
        return BlackBox.ofCurves(
                        parameters,
                        List.of(new Curve("y", abscissae, measured)),
                        point -> List.of(new Curve("y", abscissae, sample(shape, point, abscissae))))
                .withConcurrentCalls()
                .problem();
    }

    private static double[] sample(Shape shape, double[] point, double[] abscissae) {
        double[] values = new double[abscissae.length];
        Arrays.setAll(values, i -> shape.at(point, abscissae[i]));
        return values;
    }

    /** Returns a problem whose data is the shape at the truth on 40 points from 0 to 10, plus noise. */
    static Problem simulated(List<Parameter> parameters, Shape shape, double noise, double... truth) {
        double[] abscissae = grid(40, 10);
        return curve(parameters, shape, abscissae, sample(shape, truth, abscissae, noise, 1));
    }

    static Problem residuals(List<Parameter> parameters, int count, Shape residual) {
        double[] numbers = IntStream.rangeClosed(1, count).asDoubleStream().toArray();
        return BlackBox.ofResiduals(parameters, count, point -> sample(residual, point, numbers))
                .problem();
    }

    static List<String> codes(Fit fit) {
        return fit.warnings().stream().map(Warning::code).toList();
    }

    static String message(Fit fit, String code) {
        return fit.warnings().stream()
                .filter(warning -> warning.code().equals(code))
                .map(Warning::message)
                .collect(Collectors.joining("\n"));
    }
}
