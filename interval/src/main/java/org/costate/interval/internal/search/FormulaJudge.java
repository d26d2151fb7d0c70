package org.costate.interval.internal.search;

import java.util.List;
import org.costate.interval.Interval;
import org.costate.interval.internal.inclusion.Contractor;
import org.costate.interval.internal.inclusion.Formula;
import org.costate.interval.internal.inclusion.Inclusion;
import org.costate.interval.internal.inclusion.Valuation;
import org.costate.interval.internal.problem.Reading;
import org.costate.tape.internal.graph.TapeCompiler;

/** Tests boxes of a model without states: by the natural form, then the centred one, and last by contraction. */
final class FormulaJudge implements Judge<Pending> {
    private final Evidence evidence;
    private final List<Inclusion> inclusions;
    private final List<Contractor> contractors;

    FormulaJudge(Evidence evidence, List<Formula> observed, TapeCompiler compiler) {
        this.evidence = evidence;
        this.inclusions = observed.stream()
                .map(formula -> new Inclusion(formula, compiler))
                .toList();
        this.contractors = observed.stream().map(Contractor::new).toList();
    }

    @Override
    public Verdict<Pending> judge(Interval[] box, Pending inherited, boolean last) {
        Tally tally = new Tally(inherited, evidence.outliers());
        Interval[] parameters = Valuation.NONE;
        int trial = -1;
        for (int index = 0; index < inherited.readings().length && !tally.isRuledOut(); index++) {
            int number = inherited.readings()[index];
            if (evidence.trialOf()[number] != trial) {
                trial = evidence.trialOf()[number];
                parameters = evidence.parameters(trial, box);
            }
            Reading reading = evidence.readings().get(number);
            Inclusion inclusion = inclusions.get(reading.observation());
            Interval value = inclusion.natural(parameters, reading.signals());
            if (!Tally.decides(reading, value, inclusion.isDefined())) {
                value = inclusion.centred(parameters, reading.signals());
            }
            tally.add(number, reading, value, inclusion.isDefined());
        }
        return tally.verdict(last && tally.needsAll() ? contract(box, tally) : box, List.of(), Valuation.NONE);
    }

    private Interval[] contract(Interval[] box, Tally tally) {
        Interval[] kept = box.clone();
        for (int number : tally.undecided()) {
            Reading reading = evidence.readings().get(number);
            Interval[] parameters = evidence.parameters(evidence.trialOf()[number], kept);
            if (!contractors
                    .get(reading.observation())
                    .contract(parameters, reading.signals(), Valuation.NONE, reading.allowed())) {
                tally.ruleOut(number);
                break;
            }
            evidence.unknowns().gather(evidence.trialOf()[number], parameters, kept);
        }
        return kept;
    }
}
