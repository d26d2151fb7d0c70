package org.costate.interval.internal.inclusion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.costate.core.internal.model.CompiledModel;
import org.costate.interval.Interval;
import org.costate.interval.Precise;
import org.costate.interval.RandomFormulas;
import org.costate.symbolic.Formulas;
import org.costate.tape.internal.graph.Tape;
import org.hipparchus.dfp.Dfp;
import org.junit.jupiter.api.Test;

class InclusionTest {
    private static CompiledModel compile(String formula) {
        return CompiledModel.of(Formulas.compile("parameter a\nparameter b\nreport r = " + formula));
    }

    private static Inclusion inclusion(CompiledModel model) {
        return new Inclusion(
                IntervalFormula.allOf(model.definition().equations().reports()).get(0), model.compiler());
    }

    @Test
    void noPointLeavesAnInclusionFunctionOrIsLostByAContractor() {
        Random random = new Random(3);
        int defined = 0;
        for (int trial = 0; trial < 300; trial++) {
            String text = "a/3 + " + RandomFormulas.any(random, 3, "a", "b", "a", "b", "(a - b)", "(0.3*b)");
            CompiledModel model = compile(text);
            for (double size : new double[] {0, 0.02, 2}) {
                Interval[] box = {side(random, size), side(random, size)};
                defined += checkPoints(model, box, random, text + " on " + Arrays.toString(box));
            }
        }
        assertThat(defined).isGreaterThan(1000);
    }

    private static Interval side(Random random, double size) {
        double lower = random.nextInt(4) == 0 ? random.nextInt(3) - 1 : 3 * random.nextDouble() - 1.5;
        return Interval.of(lower, lower + size * random.nextDouble());
    }

    private static int checkPoints(CompiledModel model, Interval[] box, Random random, String label) {
        Tape tape = model.definition().equations().reports();
        Inclusion inclusion = inclusion(model);
        Interval natural = inclusion.natural(box, Valuation.NONE);
        Interval centred = inclusion.centred(box, Valuation.NONE);
        int defined = 0;
        for (int sample = 0; sample < 3; sample++) {
            double[] point = RandomFormulas.point(random, List.of(box));
            Dfp value = Precise.evaluate(tape, Precise.of(point), null, null)[0];
            if (value.isNaN()) {
                assertThat(inclusion.isDefined()).as(label).isFalse();
                continue;
            }
            defined++;
            assertThat(Precise.holds(natural, value)).as(label).isTrue();
            assertThat(Precise.holds(centred, value)).as(label).isTrue();
            double margin = 1e-12 * (1 + Math.abs(value.toDouble()));
            Interval target = Interval.of(value.toDouble() - margin, value.toDouble() + margin);
            Interval[] kept = box.clone();
            Contractor contractor = new Contractor(IntervalFormula.allOf(tape).get(0));
            assertThat(contractor.contract(kept, Valuation.NONE, Valuation.NONE, target))
                    .as(label)
                    .isTrue();
            assertThat(kept[0].contains(point[0]) && kept[1].contains(point[1]))
                    .as(label)
                    .isTrue();
        }
        return defined;
    }

    @Test
    void theCentredFormIsNarrowerOnASmallBox() {
        Inclusion inclusion = inclusion(compile("a^2 - 2*a*b + b^2"));
        Interval[] box = {Interval.of(0.99, 1.01), Interval.of(0.99, 1.01)};
        assertThat(inclusion.natural(box, Valuation.NONE).width()).isGreaterThan(0.15);
        assertThat(inclusion.centred(box, Valuation.NONE).width()).isLessThan(0.002);
    }

    @Test
    void anUndecidedConditionTakesBothBranchesAndAnUntakenBranchMayBeUndefined() {
        Inclusion inclusion = inclusion(compile("if(a > 0, log(a) + 5, b)"));
        Interval two = Interval.of(2);
        assertThat(inclusion.natural(new Interval[] {Interval.of(-2, -1), two}, Valuation.NONE))
                .isEqualTo(two);
        assertThat(inclusion.isDefined()).isTrue();
        Interval both = inclusion.natural(new Interval[] {Interval.of(-1, 1), Interval.of(7)}, Valuation.NONE);
        assertThat(both.contains(Interval.of(5, 7))).isTrue();
    }

    @Test
    void contractionFindsThePreimage() {
        Tape tape = compile("a^2 + exp(b)").definition().equations().reports();
        Interval[] box = {Interval.of(0, 10), Interval.of(0, 10)};
        new Contractor(IntervalFormula.allOf(tape).get(0))
                .contract(box, Valuation.NONE, Valuation.NONE, Interval.of(0, 5));
        assertThat(box[0].upper()).isEqualTo(2);
        assertThat(box[1].upper()).isCloseTo(Math.log(5), within(1e-14));
    }

    @Test
    void aLongFormulaSpansSeveralClasses() {
        Inclusion inclusion = inclusion(compile("sum(a*i + b for i in 1..2000)"));
        Interval sum = inclusion.natural(new Interval[] {Interval.of(1, 2), Interval.of(1)}, Valuation.NONE);
        assertThat(sum).isEqualTo(Interval.of(2_003_000, 4_004_000));
    }
}
