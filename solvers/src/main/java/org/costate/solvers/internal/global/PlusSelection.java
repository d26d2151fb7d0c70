package org.costate.solvers.internal.global;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * The classic (n+m) search. The parents all begin at the start; the best has m children, drawn around it with a fixed
 * spread and within the bounds; the n best of parents and children live on.
 */
public final class PlusSelection implements Population {
    private final SearchBox box;
    private final PopulationEvaluator evaluator;
    private final SplittableRandom random;
    private final int children;
    private final double spread;
    private List<Member> parents;

    public PlusSelection(
            SearchBox box,
            PopulationEvaluator evaluator,
            SplittableRandom random,
            int parentCount,
            int children,
            double spread) {
        this.box = box;
        this.evaluator = evaluator;
        this.random = random;
        this.children = children;
        this.spread = spread;
        parents = Collections.nCopies(parentCount, evaluator.survey(box.fill(1, random))[0]);
    }

    @Override
    public List<Member> members() {
        return parents;
    }

    @Override
    public void breed() {
        double[] best = parents.get(0).position();
        double[][] positions = new double[children][best.length];
        for (double[] child : positions) {
            Arrays.setAll(child, j -> draw(j, best[j]));
        }
        parents = Stream.concat(parents.stream(), Arrays.stream(evaluator.evaluate(positions)))
                .sorted(Member.BY_COST)
                .limit(parents.size())
                .toList();
    }

    private double draw(int j, double centre) {
        for (int attempt = 0; attempt < 1000; attempt++) {
            double value = centre + spread * box.width(j) * random.nextGaussian();
            if (value == box.space().clamp(j, value)) {
                return value;
            }
        }
        return box.at(j, random.nextDouble());
    }
}
