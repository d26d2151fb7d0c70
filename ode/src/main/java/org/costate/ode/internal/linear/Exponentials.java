package org.costate.ode.internal.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.costate.ode.internal.algebra.Blocks;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Directions;
import org.costate.ode.internal.dynamics.Fault;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.ode.internal.dynamics.Instants;
import org.jspecify.annotations.Nullable;

/**
 * The matrices exp(hM) - I for some lengths h at the current parameters, called tables, for one thread. A ladder of them
 * keeps every result of one {@link ScalingAndSquaring}: its first rung is a Taylor series, and each further rung is the
 * one before taken twice. Any length is then a {@link Composition} of a short series and a few rungs, and each frequent
 * length gets a table of its own. A table, its tangents and its adjoint are made by applying its composition to each
 * unit vector, and only when a step needs them.
 */
final class Exponentials {
    private static final double[] NO_STATE = {};

    private final LinearSystem system;
    private final StepLengths lengths;
    private final Context context;
    private final Conditioning conditioning;
    private final Formula coefficients;
    private final DifferentiableMatrix generator;
    private final Propagator propagator;
    private final List<DifferentiableMatrix> ladder = new ArrayList<>();
    private final DifferentiableMatrix[] frequent;
    private final double[] unit;
    private final double[] column;
    private final double[] unused;
    private double[] still = {};
    private double[] block = {};
    private double norm;
    private double rung;
    /** Gives the rungs where doubles would not do. */
    private @Nullable PreciseLadder precise;

    Exponentials(LinearSystem system, StepLengths lengths, Context context) {
        this.system = system;
        this.lengths = lengths;
        this.context = context;
        conditioning = new Conditioning(system, context);
        coefficients = new Formula(system.coefficients(), context);
        generator = new DifferentiableMatrix(system.pattern());
        propagator = new Propagator(generator);
        frequent = new DifferentiableMatrix[lengths.lengths().length];
        Arrays.setAll(frequent, i -> new DifferentiableMatrix(system.transitionPattern()));
        unit = new double[system.size()];
        column = new double[system.size()];
        unused = new double[system.size()];
    }

    double norm() {
        return norm;
    }

    Propagator propagator() {
        return propagator;
    }

    /** Starts afresh at the context's parameters, and tells whether M is finite there. */
    boolean prepare() {
        coefficients.evaluate(NO_STATE, generator.values);
        norm = system.norm(generator.values);
        rung = Math.scalb(1.0, Math.getExponent(ScalingAndSquaring.reach(norm)));
        forEachMatrix(matrix -> matrix.hasValues = false);
        precise = conditioning.isPoor() ? new PreciseLadder(system, context.values(), rung) : null;
        return Blocks.isFinite(generator.values) && Double.isFinite(norm);
    }

    void beginSweep() {
        forEachMatrix(matrix -> {
            matrix.hasTangents = false;
            matrix.hasAdjoints = false;
            Arrays.fill(matrix.adjoints, 0);
        });
    }

    private void forEachMatrix(Consumer<DifferentiableMatrix> action) {
        action.accept(generator);
        ladder.forEach(action);
        for (DifferentiableMatrix table : frequent) {
            action.accept(table);
        }
    }

    /** Writes the composition for a step, and makes its tables. */
    void plan(double from, double to, Composition composition) {
        double length = to - from;
        double resolution = Instants.resolution(from, to);
        int nearest = -1;
        double distance = length;
        for (int i = 0; i < frequent.length; i++) {
            if (Math.abs(length - lengths.lengths()[i]) < distance) {
                nearest = i;
                distance = Math.abs(length - lengths.lengths()[i]);
            }
        }
        if (nearest >= 0
                && (distance <= resolution || (distance <= ScalingAndSquaring.reach(norm) && 4 * distance <= length))) {
            series(distance <= resolution ? 0 : length - lengths.lengths()[nearest], composition);
            composition.tables.add(frequentTable(nearest));
        } else {
            climb(length, composition);
        }
    }

    private void climb(double length, Composition composition) {
        double remainder = length < rung ? length : length % rung;
        series(remainder, composition);
        for (double rest = length - remainder; rest >= rung; ) {
            composition.tables.add(rungTable(Math.getExponent(rest) - Math.getExponent(rung)));
            rest -= Math.scalb(1.0, Math.getExponent(rest));
        }
    }

    private void series(double length, Composition composition) {
        composition.begin(
                length == 0 ? ScalingAndSquaring.NOTHING : ScalingAndSquaring.series(norm, length, system.lateTerms()));
    }

    private DifferentiableMatrix frequentTable(int index) {
        DifferentiableMatrix table = frequent[index];
        if (!table.hasValues) {
            climb(lengths.lengths()[index], table.composition);
            tabulate(table);
        }
        return table;
    }

    private DifferentiableMatrix rungTable(int level) {
        while (ladder.size() <= level) {
            ladder.add(new DifferentiableMatrix(system.transitionPattern()));
        }
        DifferentiableMatrix table = ladder.get(level);
        if (!table.hasValues && precise != null) {
            precise.tabulate(level, table);
        } else if (!table.hasValues) {
            series(level == 0 ? rung : 0, table.composition);
            if (level > 0) {
                table.composition.tables.add(rungTable(level - 1));
                table.composition.tables.add(rungTable(level - 1));
            }
            tabulate(table);
        }
        return table;
    }

    private void tabulate(DifferentiableMatrix table) {
        for (int j = 0; j < unit.length; j++) {
            propagator.change(table.composition, unit(j), column);
            copyColumn(table, j, column, 1, table.values);
        }
        table.hasValues = true;
    }

    /** Makes the tangents of all the matrices of a composition. */
    void differentiate(Composition composition, Directions directions) {
        int count = directions.count();
        if (!generator.hasTangents) {
            generator.tangents = Blocks.atLeast(generator.tangents, generator.values.length * count);
            coefficients.tangent(NO_STATE, NO_STATE, directions, generator.tangents);
            generator.hasTangents = true;
            still = Blocks.atLeast(still, unit.length * count);
            block = Blocks.atLeast(block, unit.length * count);
        }
        for (int i = 0; i < composition.tables.size(); i++) {
            DifferentiableMatrix table = composition.tables.get(i);
            if (!table.hasTangents && precise != null && ladder.contains(table)) {
                table.tangents = Blocks.atLeast(table.tangents, table.values.length * count);
                precise.differentiate(ladder.indexOf(table), table, directions);
                table.hasTangents = true;
            } else if (!table.hasTangents) {
                differentiate(table.composition, directions);
                table.tangents = Blocks.atLeast(table.tangents, table.values.length * count);
                for (int j = 0; j < unit.length; j++) {
                    propagator.tangent(table.composition, unit(j), still, count, block);
                    copyColumn(table, j, block, count, table.tangents);
                }
                table.hasTangents = true;
            }
        }
    }

    /** Passes what the tables have gathered back to M, each before those it is made of, and from M to the parameters. */
    void finishAdjoint(double[] gradient) {
        for (DifferentiableMatrix table : frequent) {
            passBack(table);
        }
        for (int level = ladder.size() - 1; level >= 0; level--) {
            if (precise == null) {
                passBack(ladder.get(level));
            } else if (ladder.get(level).hasAdjoints) {
                precise.passBack(level, ladder.get(level), gradient);
            }
        }
        coefficients.adjoint(NO_STATE, generator.adjoints, NO_STATE, gradient);
    }

    private void passBack(DifferentiableMatrix table) {
        for (int j = 0; table.hasAdjoints && j < unit.length; j++) {
            for (int row = 0; row < column.length; row++) {
                int entry = table.pattern.find(row, j);
                column[row] = entry < 0 ? 0 : table.adjoints[entry];
            }
            propagator.adjoint(table.composition, unit(j), column, unused);
        }
    }

    @Nullable
    Fault takeInfiniteSlope() {
        return coefficients.takeInfiniteSlope();
    }

    private double[] unit(int index) {
        Arrays.fill(unit, 0);
        unit[index] = 1;
        return unit;
    }

    private static void copyColumn(DifferentiableMatrix table, int j, double[] source, int count, double[] target) {
        for (int row = 0; row < table.pattern.size(); row++) {
            int entry = table.pattern.find(row, j);
            if (entry >= 0) {
                System.arraycopy(source, row * count, target, entry * count, count);
            }
        }
    }
}
