package org.costate.interval.internal.search;

import java.util.List;
import org.costate.interval.Interval;
import org.costate.interval.internal.inclusion.Contractor;
import org.costate.interval.internal.inclusion.Inclusion;
import org.costate.interval.internal.inclusion.IntervalFormula;
import org.costate.interval.internal.inclusion.Valuation;
import org.costate.interval.internal.problem.BoundedMeasurement;
import org.costate.tape.internal.graph.TapeCompiler;

/** Tests boxes of a model without states: by the natural form, then the centred one, and last by contraction. */
final class FormulaClassifier implements BoxClassifier<OpenConstraints> {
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
            tally.add(number, reading, value, inclusion.isDefined());
        }
        return tally.verdict(last && tally.needsAll() ? contract(box, tally) : box, List.of(), Valuation.NONE);
    }

    private Interval[] contract(Interval[] box, ConstraintCount tally) {
        Interval[] kept = box.clone();
        for (int number : tally.undecided()) {
            BoundedMeasurement reading = constraints.readings().get(number);
            Interval[] parameters = constraints.parameters(constraints.experimentOf()[number], kept);
            if (!contractors
                    .get(reading.observation())
                    .contract(parameters, reading.signals(), Valuation.NONE, reading.allowed())) {
                tally.ruleOut(number);
                break;
            }
            constraints.unknowns().gather(constraints.experimentOf()[number], parameters, kept);
        }
        return kept;
    }
}
