package org.costate.interval.internal.search;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.costate.interval.Interval;
import org.costate.interval.internal.inclusion.Contractor;
import org.costate.interval.internal.inclusion.Inclusion;
import org.costate.interval.internal.inclusion.IntervalFormula;
import org.costate.interval.internal.inclusion.Valuation;
import org.costate.interval.internal.problem.BoundedMeasurement;
import org.costate.tape.internal.graph.TapeCompiler;

/**
 * Tests boxes of a model without states: by the natural form, then the centred one, and last by contraction. The
 * measurements that came nearest to ruling a box out are the first that its halves try.
 */
final class FormulaClassifier implements BoxClassifier<OpenConstraints> {
    /** Contraction costs several tests, so a box that will be cut gets it only if a measurement allows less than this of its values. */
    private static final double PROMISING = 0.05;

    private final Constraints constraints;
    private final List<Inclusion> inclusions;
    private final List<Contractor> contractors;

    FormulaClassifier(Constraints constraints, List<IntervalFormula> observed, TapeCompiler compiler) {
        this.constraints = constraints;
        this.inclusions = observed.stream()
                .map(formula -> new Inclusion(formula, compiler))
                .toList();
        this.contractors = observed.stream().map(Contractor::new).toList();
    }

    @Override
    public Verdict<OpenConstraints> classify(Interval[] box, OpenConstraints inherited, boolean last) {
        ConstraintCount tally = new ConstraintCount(inherited, constraints.outliers());
        Interval[] parameters = Valuation.NONE;
        int experiment = -1;
        float[] overlaps = new float[inherited.readings().length];
        int open = 0;
        float least = 1;
        for (int index = 0; index < inherited.readings().length && !tally.isRuledOut(); index++) {
            int number = inherited.readings()[index];
            if (constraints.experimentOf()[number] != experiment) {
                experiment = constraints.experimentOf()[number];
                parameters = constraints.parameters(experiment, box);
            }
            BoundedMeasurement reading = constraints.readings().get(number);
            Inclusion inclusion = inclusions.get(reading.observation());
            Interval value = inclusion.natural(parameters, reading.signals());
            if (!ConstraintCount.decides(reading, value, inclusion.isDefined())) {
                value = inclusion.centred(parameters, reading.signals());
            }
            if (tally.add(number, reading, value, inclusion.isDefined())) {
                Interval allowed = reading.allowed();
                double shared = Math.min(value.upper(), allowed.upper()) - Math.max(value.lower(), allowed.lower());
                overlaps[open] = shared > 0 ? (float) (shared / (value.upper() - value.lower())) : 0;
                least = Math.min(least, overlaps[open++]);
            }
        }
        Interval[] kept = box;
        if (tally.isOpen()) {
            tally.sortBy(overlaps);
            kept = last || least < PROMISING ? contract(box, tally, last) : box;
        }
        return tally.verdict(kept, List.of(), Valuation.NONE, Verdict.NO_WEIGHTS);
    }

    /** A box that will be cut again is contracted only by the most telling measurement of each group. */
    private Interval[] contract(Interval[] box, ConstraintCount tally, boolean last) {
        int[] numbers = tally.undecided();
        int groups = Math.min(numbers.length, RelaxedIntersection.groups(tally.tolerated()));
        Interval[][] narrowed = new Interval[groups][];
        Arrays.setAll(narrowed, group -> box.clone());
        int culprit = numbers[0];
        for (int index = 0; index < (last ? numbers.length : groups); index++) {
            Interval[] own = narrowed[index % groups];
            if (!own[0].isEmpty() && !contract(own, numbers[index])) {
                Arrays.fill(own, Interval.EMPTY);
                culprit = numbers[index];
            }
        }
        Interval[] kept = narrowed[0];
        for (int side = 0; side < box.length; side++) {
            int which = side;
            if (groups > 1) {
                kept[side] = RelaxedIntersection.of(
                        Stream.of(narrowed).map(own -> own[which]).toList(), tally.tolerated());
            }
            if (kept[side].isEmpty()) {
                tally.ruleOut(culprit);
            }
        }
        return kept;
    }

    private boolean contract(Interval[] box, int number) {
        BoundedMeasurement reading = constraints.readings().get(number);
        Interval[] parameters = constraints.parameters(constraints.experimentOf()[number], box);
        boolean left = contractors
                .get(reading.observation())
                .contract(parameters, reading.signals(), Valuation.NONE, reading.allowed());
        constraints.sides().gather(constraints.experimentOf()[number], parameters, box);
        return left;
    }
}
