package org.costate.estimation.internal.objective;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.costate.core.InputException;
import org.costate.core.Linearization;
import org.costate.core.Loss;
import org.costate.core.Parameter;
import org.costate.core.Problem;
import org.costate.core.internal.text.Setting;
import org.costate.estimation.internal.noise.GaussianNoise;
import org.costate.estimation.internal.noise.NoiseLevel;
import org.jspecify.annotations.Nullable;

/** The one implementation of {@link Problem}: a source of residuals, and the choices that make a cost of them. */
public final class Formulation implements Problem {
    private final ResidualSource source;
    private final FreeParameters unknowns;
    private final List<Parameter> free;
    private final Loss loss;
    private final Holdout holdout;
    private final List<PenaltyTerm> penalties;
    private final @Nullable Pin pin;
    private final Role role;
    private final NoiseLevel level;
    private final boolean gaussian;
    private final boolean likelihood;

    /** A workspace that {@link #cost} borrows, so that an optimizer's loop does not build one for every call. */
    private final AtomicReference<@Nullable Objective> spare = new AtomicReference<>();

    private enum Role {
        WHOLE,
        SINGLE_START,
        CANDIDATE
    }

    private Formulation(
            ResidualSource source,
            FreeParameters unknowns,
            Loss loss,
            Holdout holdout,
            List<PenaltyTerm> penalties,
            @Nullable Pin pin,
            Role role) {
        this.role = role;
        this.source = source;
        this.unknowns = unknowns;
        this.free = unknowns.freeOnes();
        this.loss = loss;
        this.holdout = holdout;
        this.penalties = penalties;
        this.pin = pin;
        NoiseLevel common = NoiseLevel.STATED;
        boolean normal = true;
        for (ResidualSource.FittedSeries series : source.series()) {
            common = common.and(series.level());
            normal &= series.noise() == GaussianNoise.INSTANCE && series.data().firstCensored() < 0;
        }
        level = common;
        gaussian = normal;
        likelihood = level == NoiseLevel.FITTED || !gaussian || !source.priors().isEmpty();
    }

    public static Formulation of(ResidualSource source) {
        return new Formulation(
                source,
                new FreeParameters(source, source.parameters(), source.initiallyFree()),
                Loss.squares(),
                Holdout.of(source.series(), 0),
                PenaltyTerm.of(source),
                null,
                Role.WHOLE);
    }

    /** Returns the implementation behind a problem. */
    public static Formulation behind(Problem problem) {
        if (problem instanceof Formulation formulation) {
            return formulation;
        }
        throw new IllegalArgumentException("get the problem from Problem.of or from a BlackBox; do not implement it");
    }

    public ResidualSource source() {
        return source;
    }

    public List<PenaltyTerm> penalties() {
        return penalties;
    }

    @Nullable
    Pin pin() {
        return pin;
    }

    /** Returns the position among the source's parameters of each free one. The array is shared. */
    public int[] freePositions() {
        return unknowns.free();
    }

    /** Returns the values of all the source's parameters, given those of the free ones. */
    public double[] expand(double[] point) {
        return unknowns.expand(point);
    }

    /** Returns the points of each series, with those that are fitted. */
    public List<SeriesRows> series() {
        return holdout.series();
    }

    /** Returns the number of points, fitted or held out. */
    public int allPoints() {
        return series().isEmpty() ? 0 : series().get(series().size() - 1).end();
    }

    /** Returns about how many rows the {@link Objective} has. */
    public long rows() {
        long rows = allPoints()
                + (long) penalties.size() * free.size()
                + source.priors().size();
        for (SeriesRows points : series()) {
            rows += LikelihoodTerm.scaleRows(points) + LikelihoodTerm.shapeRows(points);
        }
        return rows;
    }

    public NoiseLevel noiseLevel() {
        return level;
    }

    /** Tells whether the series are priced by their noise models, and not by a loss of their residuals. */
    public boolean isLikelihood() {
        return likelihood;
    }

    /** Tells whether all noise is normal, and no cell censored. */
    boolean isGaussian() {
        return gaussian;
    }

    /** Tells whether the cost is ½‖ρ‖² for a smooth ρ whose derivative is J, which reweighted rows are not. */
    public boolean isLeastSquares() {
        return !likelihood && !loss.isRobust();
    }

    /** Returns the variance of the noise at a cost: one standard error away, the cost is higher by half of it. */
    public double variance(double cost) {
        return likelihood ? 1 : 2 * cost / Math.max(1, points());
    }

    /** Returns the starts and fixed values that hold in one experiment, under the names that the model gives them. */
    public Map<String, Double> valuesIn(String experiment) {
        Map<String, Double> values = new LinkedHashMap<>();
        for (int k = 0; k < unknowns.all().size(); k++) {
            if (source.experimentOf(k).isEmpty() || source.experimentOf(k).equals(experiment)) {
                values.put(unknowns.nameInModel(k), unknowns.all().get(k).start());
            }
        }
        return values;
    }

    /** Tells whether a free unknown is a knot of a function. */
    public boolean isKnot(int unknown) {
        int position = unknowns.free()[unknown];
        for (ResidualSource.KnotGrid grid : source.functions()) {
            if (position >= grid.firstUnknown() && position < grid.firstUnknown() + grid.times().length) {
                return true;
            }
        }
        return false;
    }

    public Formulation startingAt(double[] point) {
        return with(unknowns.startingAt(point));
    }

    public Formulation withPenalties(List<PenaltyTerm> terms) {
        return new Formulation(source, unknowns, loss, holdout, List.copyOf(terms), pin, Role.WHOLE);
    }

    public Formulation withPin(Pin newPin) {
        return new Formulation(source, unknowns, loss, holdout, penalties, newPin, Role.WHOLE);
    }

    /**
     * Returns this problem as one start among many, or one step of a path, from which a solver is to try no other start.
     * No problem derived from it is marked so.
     */
    public Formulation asSingleStart() {
        return new Formulation(source, unknowns, loss, holdout, penalties, pin, Role.SINGLE_START);
    }

    public boolean isSingleStart() {
        return role != Role.WHOLE;
    }

    /** Returns this problem as a single start whose end need not be confirmed, because a later search goes on from it. */
    public Formulation asCandidate() {
        return new Formulation(source, unknowns, loss, holdout, penalties, pin, Role.CANDIDATE);
    }

    public boolean isCandidate() {
        return role == Role.CANDIDATE;
    }

    private Formulation with(FreeParameters changed) {
        return new Formulation(source, changed, loss, holdout, penalties, pin, Role.WHOLE);
    }

    @Override
    public List<Parameter> unknowns() {
        return free;
    }

    @Override
    public Map<String, Double> fixed() {
        Map<String, Double> fixed = new LinkedHashMap<>();
        for (int k = 0; k < unknowns.all().size(); k++) {
            if (Arrays.binarySearch(unknowns.free(), k) < 0) {
                fixed.put(unknowns.all().get(k).name(), unknowns.all().get(k).start());
            }
        }
        return Collections.unmodifiableMap(fixed);
    }

    @Override
    public int points() {
        return holdout.points();
    }

    @Override
    public Loss loss() {
        return loss;
    }

    @Override
    public double holdout() {
        return holdout.fraction();
    }

    @Override
    public double[] start() {
        double[] start = new double[free.size()];
        for (int j = 0; j < start.length; j++) {
            start[j] = free.get(j).start();
        }
        return start;
    }

    @Override
    public int indexOf(String name) {
        for (int j = 0; j < free.size(); j++) {
            if (free.get(j).name().equals(name)) {
                return j;
            }
        }
        throw unknowns.missing(name);
    }

    @Override
    public Formulation withStarts(Map<String, Double> starts) {
        return with(unknowns.withStarts(starts));
    }

    @Override
    public Formulation withFixed(String name) {
        return with(unknowns.withFixed(name));
    }

    @Override
    public Formulation withLoss(Loss newLoss) {
        if (newLoss.isRobust() && likelihood) {
            throw new InputException("the " + newLoss + " loss is no likelihood, so it cannot estimate the size of the"
                    + " noise, or join a prior, a censored cell or another kind of noise; leave out " + Setting.LOSS
                    + ". For outliers, a model with no process noise takes `student 4, scale s` in place of the sd");
        }
        return new Formulation(source, unknowns, newLoss, holdout, penalties, pin, Role.WHOLE);
    }

    @Override
    public Formulation withHoldout(double fraction) {
        return new Formulation(
                source, unknowns, loss, Holdout.of(source.series(), fraction), penalties, pin, Role.WHOLE);
    }

    @Override
    public double cost(double[] point) {
        requireInside(point);
        Objective borrowed = spare.getAndSet(null);
        Objective objective = borrowed == null ? new Objective(this) : borrowed;
        try {
            return objective.evaluate(point, EvaluationOptions.DEFAULTS.forValuesAlone());
        } finally {
            spare.set(objective);
        }
    }

    @Override
    public Linearization linearize(double[] point) {
        requireInside(point);
        return new ObjectiveLinearization(this, point);
    }

    private void requireInside(double[] point) {
        if (point.length != free.size()) {
            throw new InputException("the point has " + point.length + " values; give one for each of the "
                    + free.size() + " unknowns, in the order of unknowns()");
        }
        for (int j = 0; j < point.length; j++) {
            Parameter unknown = free.get(j);
            if (!Double.isFinite(point[j]) || point[j] < unknown.lower() || point[j] > unknown.upper()) {
                throw new InputException(unknown.name() + " is " + point[j] + "; keep it within its bounds ["
                        + unknown.lower() + ", " + unknown.upper() + "]");
            }
        }
    }
}
