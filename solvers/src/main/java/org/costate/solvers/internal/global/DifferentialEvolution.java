package org.costate.solvers.internal.global;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.costate.estimation.internal.objective.Vectors;
import org.costate.solvers.internal.search.Coordinates;

/**
 * Differential evolution that learns its own settings, after Zhang and Sanderson's JADE. Moves are differences between
 * members, so their size and shape follow the valley that the population lies in.
 */
public final class DifferentialEvolution implements Population {
    /** The first generation is the best of a sample this many times larger, so that narrow basins are hit. */
    private static final int OVERSAMPLING = 8;

    /** The share of the best members that moves aim at, and the rate of adaptation, as in Zhang and Sanderson's JADE. */
    private static final double ELITE = 0.2;

    private static final double LEARNING_RATE = 0.1;

    private final Coordinates space;
    private final PopulationEvaluator evaluator;
    private final SplittableRandom random;
    private final Member[] members;
    private final List<double[]> archive = new ArrayList<>();
    private double meanStride = 0.6;
    private double meanCrossover = 0.9;

    public DifferentialEvolution(SearchBox box, PopulationEvaluator evaluator, SplittableRandom random, int size) {
        this.space = box.space();
        this.evaluator = evaluator;
        this.random = random;
        members = Arrays.copyOf(evaluator.survey(box.fill(OVERSAMPLING * size, random)), size);
    }

    public static int usualSize(int unknowns) {
        return Math.min(200, 20 + 6 * unknowns);
    }

    @Override
    public List<Member> members() {
        return List.of(members);
    }

    @Override
    public void breed() {
        double[] strides = new double[members.length];
        double[] crossovers = new double[members.length];
        double[][] positions = new double[members.length][];
        for (int i = 0; i < members.length; i++) {
            strides[i] = drawStride();
            crossovers[i] = Vectors.clamp(meanCrossover + 0.1 * random.nextGaussian(), 0, 1);
            positions[i] = child(i, strides[i], crossovers[i]);
        }
        Member[] children = evaluator.evaluate(positions);
        int[] better = IntStream.range(0, members.length)
                .filter(i -> children[i].cost() < members[i].cost())
                .toArray();
        for (int i : better) {
            remember(members[i].position());
            members[i] = children[i];
        }
        learn(better, strides, crossovers);
        Arrays.sort(members, Member.BY_COST);
    }

    private double drawStride() {
        double stride;
        do {
            stride = meanStride + 0.1 * Math.tan(Math.PI * (random.nextDouble() - 0.5));
        } while (stride <= 0);
        return Math.min(stride, 1);
    }

    private double[] child(int parent, double stride, double crossover) {
        double[] own = members[parent].position();
        double[] leader = members[random.nextInt(Math.max(2, (int) (ELITE * members.length)))].position();
        double[] to = members[(parent + 1 + random.nextInt(members.length - 1)) % members.length].position();
        int pick = random.nextInt(members.length + archive.size());
        double[] from = pick < members.length ? members[pick].position() : archive.get(pick - members.length);
        double[] child = own.clone();
        int surely = random.nextInt(child.length);
        for (int j = 0; j < child.length; j++) {
            if (j == surely || random.nextDouble() < crossover) {
                child[j] = inside(j, own[j] + stride * (leader[j] - own[j] + to[j] - from[j]), own[j]);
            }
        }
        return child;
    }

    /** Going halfway to a bound keeps the population varied; landing on it now and then finds an optimum there. */
    private double inside(int j, double value, double parent) {
        double clamped = space.clamp(j, value);
        return clamped == value || random.nextDouble() < 0.2 ? clamped : (clamped + parent) / 2;
    }

    private void remember(double[] position) {
        if (archive.size() < members.length) {
            archive.add(position);
        } else {
            archive.set(random.nextInt(archive.size()), position);
        }
    }

    private void learn(int[] better, double[] strides, double[] crossovers) {
        double sum = 0;
        double squares = 0;
        double crossover = 0;
        for (int i : better) {
            sum += strides[i];
            squares += strides[i] * strides[i];
            crossover += crossovers[i] / better.length;
        }
        if (better.length > 0) {
            meanStride += LEARNING_RATE * (squares / sum - meanStride);
            meanCrossover += LEARNING_RATE * (crossover - meanCrossover);
        }
    }
}
