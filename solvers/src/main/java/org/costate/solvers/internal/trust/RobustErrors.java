package org.costate.solvers.internal.trust;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.costate.estimation.internal.objective.Objective;
import org.costate.estimation.internal.objective.RowBlock;
import org.costate.estimation.internal.objective.Vectors;

/**
 * The errors of a fit whose noise is correlated in time. To first order the error of an estimate is dᵀρ, where d is J times
 * a direction. Written in waves, the terms of that sum are independent, and {@link NoiseSpectrum} gives their variances.
 */
final class RobustErrors {
    /** Series with fewer points show too little alone, so those of one column share a spectrum. */
    private static final int FEWEST_ALONE = 50;

    /** The correlation between series is measured over so many of the slowest waves, and then over groups of the rest. */
    private static final int SLOWEST = 16;

    private static final int GROUP = 64;

    private final List<Waves> all = new ArrayList<>();

    /** One block of rows, as waves. */
    private static final class Waves {
        private final RowBlock rows;
        private final CosineTransform transform;
        private final double[] amplitudes;

        /** The waves of J times each column of the factor. */
        private final List<double[]> columns = new ArrayList<>();

        private final double[] deviations;

        Waves(RowBlock rows, CosineTransform transform, double[] rho) {
            this.rows = rows;
            this.transform = transform;
            amplitudes = transform.apply(rho, rows.first());

            deviations = new double[amplitudes.length];
        }

        /** Returns the standard deviation of each wave's term in dᵀρ, with the sign of d's. */
        double[] terms(double[] loadings) {
            double[] terms = new double[amplitudes.length];
            for (int k = 0; k < loadings.length; k++) {
                Vectors.addScaled(terms, loadings[k], columns.get(k));
            }
            Arrays.setAll(terms, j -> terms[j] * deviations[j]);
            return terms;
        }

        double leverage(int wave) {
            double sum = 0;
            for (double[] column : columns) {
                sum += column[wave] * column[wave];
            }
            return sum;
        }
    }

    /** Examines the point last evaluated, at one sweep for each column of the factor of (JᵀJ)⁻¹. */
    RobustErrors(Objective objective, double[][] factor) {
        Map<Integer, CosineTransform> transforms = new HashMap<>();
        for (RowBlock rows : objective.blocks()) {
            int count = rows.points().fitted();
            if (count > 0) {
                all.add(new Waves(
                        rows, transforms.computeIfAbsent(count, CosineTransform::new), objective.residuals()));
            }
        }
        double[] image = new double[objective.rows()];
        for (double[] column : factor) {
            objective.multiply(column, image);
            all.forEach(waves -> waves.columns.add(waves.transform.apply(image, waves.rows.first())));
        }
        grouped(rows -> rows.points().fitted() < FEWEST_ALONE
                        ? List.of(rows.points().series().data().name(), rows.variable())
                        : rows.first())
                .forEach(RobustErrors::measure);
    }

    private List<List<Waves>> grouped(Function<RowBlock, Object> key) {
        Map<Object, List<Waves>> groups = new LinkedHashMap<>();
        all.forEach(waves -> groups.computeIfAbsent(key.apply(waves.rows), any -> new ArrayList<>())
                .add(waves));
        return List.copyOf(groups.values());
    }

    private static void measure(List<Waves> alike) {
        NoiseSpectrum spectrum = new NoiseSpectrum(
                alike.stream().mapToInt(waves -> waves.amplitudes.length).max().orElseThrow());
        for (Waves waves : alike) {
            double[] frequencies = waves.transform.frequencies();
            for (int j = 0; j < frequencies.length; j++) {
                spectrum.add(frequencies[j], waves.amplitudes[j], waves.leverage(j));
            }
        }
        double[] variances = spectrum.variances();
        for (Waves waves : alike) {
            double[] frequencies = waves.transform.frequencies();
            Arrays.setAll(waves.deviations, j -> Math.sqrt(variances[NoiseSpectrum.band(frequencies[j])]));
        }
    }

    /** Returns the variance of dᵀρ over the rows of the data, where d is J times a mixture of the factor's columns. */
    double variance(double[] loadings) {
        // A buffer, unlike an array, is compared by its content.
        return grouped(rows -> List.of(
                        rows.points().series().experiment(),
                        rows.variable(),
                        DoubleBuffer.wrap(rows.points().series().data().times())))
                .stream()
                .mapToDouble(together -> jointVariance(together, loadings))
                .sum();
    }

    /** Series that were measured together share their disturbances, and the slow ones more than the fast. */
    private static double jointVariance(List<Waves> together, double[] loadings) {
        double[][] terms = together.stream().map(waves -> waves.terms(loadings)).toArray(double[][]::new);
        int count = terms[0].length;
        if (terms.length == 1 || count < SLOWEST / 2) {
            return Arrays.stream(terms)
                    .mapToDouble(own -> Vectors.dot(own, own))
                    .sum();
        }
        double variance = 0;
        for (int from = 0, to; from < count; from = to) {
            to = from + (from == 0 ? SLOWEST : GROUP);
            to = count - to < SLOWEST ? count : to;
            // With each series' whitened waves w of length 1, this sums the products of the terms times wᵀw.
            double[][] sums = new double[to - from][to - from];
            for (int s = 0; s < terms.length; s++) {
                double[] whitened = whitened(together.get(s), from, to);
                for (int k = from; k < to; k++) {
                    Vectors.addScaled(sums[k - from], terms[s][k], whitened);
                }
            }
            variance += Arrays.stream(sums)
                    .mapToDouble(row -> Vectors.dot(row, row))
                    .sum();
        }
        return variance;
    }

    private static double[] whitened(Waves waves, int from, int to) {
        double[] whitened = new double[to - from];
        Arrays.setAll(
                whitened,
                k -> waves.deviations[from + k] > 0 ? waves.amplitudes[from + k] / waves.deviations[from + k] : 0);
        double length = Vectors.norm(whitened);
        Vectors.scale(whitened, length > 0 ? 1 / length : 0);
        return whitened;
    }
}
