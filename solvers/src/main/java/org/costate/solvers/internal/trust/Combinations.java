package org.costate.solvers.internal.trust;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.core.ModelFailureException;
import org.costate.core.internal.text.Setting;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.estimation.internal.objective.Names;
import org.costate.estimation.internal.objective.Objective;
import org.costate.estimation.internal.objective.Vectors;
import org.costate.solvers.internal.search.Words;

/**
 * Puts into words what the data determines of unknowns that it does not determine one by one. A Jacobian alone cannot
 * tell a product from a sum, so each reading is put to the test by moving the unknowns a good way as it allows.
 */
final class Combinations {

    /** A formula of more unknowns would not be read. */
    private static final int MOST_NAMED = 8;

    /** Combinations of more unknowns than this, true only near one point, would tell nobody anything. */
    private static final int MOST_NAMED_LOCALLY = 3;

    /** As a share of the values: long enough for a product and a sum to part, and short enough to stay in bounds. */
    private static final double TEST_MOVE = 0.2;

    private final Formulation problem;
    private final Information information;
    private final double[] point;

    /** A change of the residuals that neither the noise nor the error of the model would let show. */
    private final double unnoticed;

    Combinations(Formulation problem, Objective objective, Information information) {
        unnoticed = Math.max(0.1 * Math.sqrt(objective.sumOfSquares() / problem.points()), 1e-4 * objective.signal());
        this.problem = problem;
        this.information = information;
        this.point = problem.start();
    }

    /** Returns a sentence for each group of unknowns that can stand in for each other. */
    List<String> describe() {
        double[][] flat = reduce(information.nullVectors());
        List<String> sentences = new ArrayList<>();
        for (BitSet group : groups(flat)) {
            int[] members = group.stream().toArray();
            List<double[]> directions = Arrays.stream(flat)
                    .filter(row -> support(row).intersects(group))
                    .toList();
            List<String> names = Arrays.stream(members).mapToObj(this::name).toList();
            sentences.add("the data does not determine " + Names.list(names) + " separately"
                    + known(members, directions) + "; " + remedy(members, directions.size()));
        }
        return sentences;
    }

    private String remedy(int[] members, int surplus) {
        return Arrays.stream(members).allMatch(problem::isKnot)
                ? "give the function a penalty, such as `penalty h1 auto`, or fewer knots"
                : "fix " + (surplus == 1 ? "one" : surplus) + " of them with " + Setting.FIX
                        + ", or measure something else";
    }

    private String name(int unknown) {
        return problem.unknowns().get(unknown).name();
    }

    /** Brings rows to reduced echelon form, which separates directions that have no unknown in common. */
    private double[][] reduce(double[][] given) {
        double[][] rows = Arrays.stream(given).map(double[]::clone).toArray(double[][]::new);
        for (int j = 0; j < point.length; j++) {
            // What is called determined is named in no group, and the largest entry of any other stays, so it is in
            // one.
            boolean determined = information.determines(j);
            for (double[] row : rows) {
                row[j] = determined ? 0 : row[j];
            }
        }
        for (double[] row : rows) {
            double largest = Arrays.stream(row).map(Math::abs).max().orElse(0);
            int pivot = row.length - 1;
            while (Math.abs(row[pivot]) < 0.1 * largest) {
                pivot--;
            }
            Vectors.scale(row, 1 / row[pivot]);
            row[pivot] = 1;
            for (double[] other : rows) {
                Vectors.addScaled(other, other == row ? 0 : -other[pivot], row);
            }
        }
        for (int j = 0; j < point.length; j++) {
            int column = j;
            double largest = Arrays.stream(rows)
                    .mapToDouble(row -> Math.abs(row[column]))
                    .max()
                    .orElse(0);
            for (double[] row : rows) {
                row[j] = Math.abs(row[j]) <= information.nullTolerance() && Math.abs(row[j]) < largest ? 0 : row[j];
            }
        }
        return rows;
    }

    private static BitSet support(double[] row) {
        BitSet support = new BitSet();
        IntStream.range(0, row.length).filter(j -> row[j] != 0).forEach(support::set);
        return support;
    }

    private static List<BitSet> groups(double[][] rows) {
        List<BitSet> groups = new ArrayList<>();
        for (double[] row : rows) {
            BitSet merged = support(row);
            groups.stream().filter(merged::intersects).toList().forEach(merged::or);
            groups.removeIf(merged::intersects);
            groups.add(merged);
        }
        groups.sort(Comparator.comparingInt(group -> group.nextSetBit(0)));
        return groups;
    }

    private String known(int[] members, List<double[]> directions) {
        if (members.length > MOST_NAMED || members.length == directions.size()) {
            return "";
        }
        boolean signed = Arrays.stream(members).allMatch(j -> point[j] != 0);
        boolean product = signed && directions.stream().allMatch(direction -> holds(direction, true));
        boolean sum = !product && directions.stream().allMatch(direction -> holds(direction, false));
        if (!product && !sum && members.length > MOST_NAMED_LOCALLY) {
            return "";
        }
        boolean asProduct = product || (signed && !sum);
        List<String> formulas = new ArrayList<>();
        for (double[] weights : complement(members, directions)) {
            formulas.add(formula(weights, asProduct));
        }
        return (product || sum ? ", only " : ", and near this point only ") + Names.list(formulas);
    }

    /** Returns a basis of what is orthogonal to directions in reduced form: one vector for each column not a pivot. */
    private List<double[]> complement(int[] members, List<double[]> directions) {
        int[] pivots =
                directions.stream().mapToInt(row -> pivot(row, directions)).toArray();
        List<double[]> basis = new ArrayList<>();
        for (int j : members) {
            if (Arrays.stream(pivots).noneMatch(pivot -> pivot == j)) {
                double[] weights = new double[point.length];
                weights[j] = 1;
                for (int d = 0; d < pivots.length; d++) {
                    weights[pivots[d]] = -directions.get(d)[j] / directions.get(d)[pivots[d]];
                }
                basis.add(weights);
            }
        }
        return basis;
    }

    private static int pivot(double[] row, List<double[]> rows) {
        return support(row).stream()
                .filter(j -> rows.stream().allMatch(other -> other == row || other[j] == 0))
                .max()
                .orElseThrow();
    }

    /** Tells whether the residuals stay the same on a long move, along a straight line in the unknowns or their logs. */
    private boolean holds(double[] direction, boolean logarithmic) {
        double largest = 0;
        for (int j = 0; j < point.length; j++) {
            largest = Math.max(
                    largest, Math.abs(direction[j] * information.unit(j)) / (point[j] == 0 ? 1 : Math.abs(point[j])));
        }
        for (double length : new double[] {TEST_MOVE / largest, -TEST_MOVE / largest}) {
            double[] moved = point.clone();
            for (int j : support(direction).stream().toArray()) {
                double change = length * direction[j] * information.unit(j);
                moved[j] = logarithmic ? point[j] * Math.exp(change / point[j]) : point[j] + change;
            }
            if (isInside(moved)) {
                // In these units each unknown's move alone would change the residuals by length × its entry.
                return distance(moved) <= Math.min(unnoticed, 1e-4 * Math.abs(length) * Vectors.norm(direction));
            }
        }
        return false;
    }

    private boolean isInside(double[] moved) {
        return IntStream.range(0, moved.length)
                .allMatch(j -> moved[j] >= problem.unknowns().get(j).lower()
                        && moved[j] <= problem.unknowns().get(j).upper());
    }

    private double distance(double[] moved) {
        try {
            double[] change = problem.linearize(moved).residuals();
            Vectors.addScaled(change, -1, problem.linearize(point).residuals());
            return Vectors.norm(change);
        } catch (ModelFailureException failure) {
            return Double.POSITIVE_INFINITY;
        }
    }

    private String formula(double[] weights, boolean product) {
        StringBuilder text = new StringBuilder();
        double first = 0;
        for (int j : support(weights).stream().toArray()) {
            double weight = weights[j] / information.unit(j) * (product ? point[j] : 1);
            if (first == 0) {
                first = weight;
                text.append(name(j));
            } else {
                text.append(term(name(j), weight / first, product));
            }
        }
        return text.toString();
    }

    private static String term(String name, double weight, boolean product) {
        String size = Words.brief(Math.abs(weight));
        if (product) {
            return (weight > 0 ? "*" : "/") + name + (size.equals("1") ? "" : "^" + size);
        }
        return (weight > 0 ? " + " : " - ") + (size.equals("1") ? "" : size + "*") + name;
    }
}
