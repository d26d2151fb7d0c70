package org.costate.symbolic;

import static org.costate.symbolic.Harness.assertClose;
import static org.costate.symbolic.Harness.data;
import static org.costate.symbolic.Harness.values;

import java.util.List;
import java.util.Random;
import org.costate.core.Scheme;
import org.costate.core.Stepping;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What makes the Jacobian of a small model fast must leave it right. */
class JacobianShortcutsTest {
    @ParameterizedTest
    @EnumSource(
            names = {"EXACT"},
            mode = EnumSource.Mode.EXCLUDE)
    void allDirectionsAtOnceEqualEachAlone(Scheme scheme) {
        for (int seed = 0; seed < 8; seed++) {
            Random random = new Random(seed);
            List<String> names = List.of("a", "b", "c", "x", "y", "u", "t");
            String model = "parameter a = 0.7, b = 1.3\nconstant c = 0.4\ninput u\n"
                    + "x' = tanh(" + RandomFormula.smooth(random, names, 2).text() + ") - a*x*y\n"
                    + "y' = b*x - c*y + u\nx(0) = 0.5 in [-9, 9]\ny(0) = a*b\nobserve x\nobserve y";
            double[] noise = random.doubles(4).toArray();
            Harness harness = new Harness(
                    model,
                    data("t", values(0, 0.3, 1, 2), "u", noise, "x", noise, "y", noise),
                    Stepping.of(scheme).withStep(0.25));
            double[][] jacobian = harness.jacobian();
            for (int j = 0; j < jacobian.length; j++) {
                double[] direction = new double[jacobian.length];
                direction[j] = 1;
                double[] column = new double[jacobian[j].length];
                harness.multiply(direction, column);
                assertClose(jacobian[j], column, 1e-12);
            }
            harness.assertGradientsAgree(1e-5);
        }
    }
}
