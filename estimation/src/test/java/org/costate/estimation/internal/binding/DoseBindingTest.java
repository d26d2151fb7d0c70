package org.costate.estimation.internal.binding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.costate.estimation.Tables.model;
import static org.costate.estimation.Tables.table;

import java.util.stream.Stream;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.Problem;
import org.costate.core.Simulation;
import org.costate.core.Stepping;
import org.costate.core.Warning;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DoseBindingTest {
    /** Nothing leaves A, so a sample shows what has been given. */
    private static final String TANK = "parameter a = 1; A(0) = 0; observe DV = a*A; dose AMT into A";

    /** Returns what the model gives for each measurement, which must be 0. */
    private static double[] predictions(String text, Dataset data) {
        Problem problem = Problem.of(model(text), data);
        return problem.linearize(problem.start()).residuals();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            t AMT DV; 0 . 0; 0 5 .; 0 . 0; 1 . 0; 1 2 .; 1 . 0; 1 1 .   |                | 0 5 5 7
            t amt DV evid mdv; 0 5 9 1 1; 1 0 9 0 1; 2 0 9 2 0; 3 0 0 0 0 |              | 5
            t AMT II ADDL DV; 0 1 0.1 9 .; 0.3 . . . 0; 0.35 . . . 0; 5 . . . 0 |        | 3 4 10
            t AMT II ADDL DV; 0 1 1 2000000000 .; 2.5 . . . 0           |                | 3
            t AMT DV; 0 5 .; 2 . 0                                      | : lag 2        | 5
            t AMT RATE DV; 0 8 2 .; 1 . . 0; 3 . . 0                    | : fraction 0.5 | 2 4
            t AMT DV; 0 8 .; 1 . 0                                      | : duration 4, fraction 0.5 | 1
            t AMT RATE DV; 0 8 -2 .; 0 1 0 .; 1 . . 0                   | : duration 4   | 3
            t AMT EVID II ADDL RATE DV; 0 8 1 2 9 1 .; 2 . 0 . . . 0; 2 . 3 . . . .; 9 . 0 . . . 0 | | 2 0
            t AMT EVID DV; 0 8 1 .; 1 3 4 .; 9 . 0 0                    | : lag 2        | 3
            t AMT CMT DV; 0 1 1 .; 0 10 2 .; 0 2 0 .; 1 . . 0           | : compartment 1; dose AMT into A: compartment 2, fraction 2 | 23
            t AMT DV; 0 5 .; 0 -2 .; 7 4 .; inf . 0                     |                | 7
            """)
    void rowsActAsInNonmem(String rows, String options, String expected) {
        assertThat(predictions(TANK + (options == null ? "" : options), table(rows)))
                .containsExactly(
                        Stream.of(expected.split(" ", -1))
                                .mapToDouble(Double::parseDouble)
                                .toArray(),
                        within(1e-12));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            t AMT EVID DV; 0 5 5 .; 1 0 0 1           | data:1: EVID is 5
            t AMT EVID DV; 0 5 0 .; 1 0 0 1           | data:1: this row has an amount
            t AMT EVID DV; 0 . 1 .; 1 0 0 1           | data:1: EVID says that this row is a dose
            t AMT MDV DV; 0 5 1 .; 1 0 100 1          | data:2: MDV is 100
            t AMT SS II DV; 0 5 2 8 .; 1 0 0 0 1      | data:1: SS is 2
            t AMT SS DV; 0 5 1 .; 1 0 0 1             | data:1: this dose is repeated
            t AMT ADDL II DV; 0 5 1.5 1 .; 1 0 0 0 1  | data:1: ADDL is 1.5
            t AMT ADDL II DV; 0 5 1e9 1e-9 .; 1 0 0 0 1 | data:1: ADDL and II make more than
            t AMT RATE DV; 0 5 -1 .; 1 0 0 1          | data:1: RATE is -1
            t AMT RATE DV; 0 5 -2 .; 1 0 0 1          | data:1: a RATE of -2
            t AMT CMT DV; 0 5 3 .; 1 0 0 1            | data:1: this dose goes into compartment 3
            t AMT CMT DV; 0 5 -1 .; 1 0 0 1           | data:1: CMT is -1
            t AMT DV; . 5 .; 1 0 1                    | data:1: this dose or reset has no finite time
            t AMT DV; -1 5 .; 1 0 1                   | data:1: this dose or reset comes at t = -1
            t AMT EVID DV; 0 5 4 .; 9 0 0 1; 0 5 1 .  | data:3: the time goes back here, in a table with resets
            t AMT ID DV; 0 5 1 .; 9 0 1 1; 0 5 2 .    | data:3: the time goes back here, and the rows belong to several
            t DV; 1 1                                 | no column for AMT
            """)
    void whatIsNotUnderstoodIsRefused(String rows, String message) {
        assertThatThrownBy(() -> predictions(TANK + ": compartment 1", table(rows)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            t AMT DV; 0 5 3; 1 0 1                  | sample-on-dose
            t AMT CMT DV; 0 5 1 .; 0 5 2 .; 1 0 1 1 | pooled-doses
            t AMT CMT DV; 0 5 1 .; 1 0 1 1; 1 0 2 1 | pooled-series
            t AMT RATE DV; 0 5 0 .; 1 0 0 1         | unused-duration
            """)
    void whatIsDoubtfulDrawsAWarning(String rows, String code) {
        assertThat(Simulation.of(model(TANK + ": duration 2"), table(rows)).warnings())
                .extracting(Warning::code)
                .containsExactly(code);
    }

    @Test
    void theWindowLeavesDosesOutOnlyWhereItMovesTheStart() {
        Dataset data = table("t AMT II ADDL DV; -5 1 4 9 .; 2 . . . 0; 4 . . . 0; 8 . . . 0");
        String moving = TANK.replace("A(0)", "A(start)");
        assertThat(predictions(moving, data)).containsExactly(2, 3, 4);
        assertThat(predictions(moving, data.from(2.5))).containsExactly(1, 2);
        assertThat(Simulation.of(model(moving), data.from(2.5)).warnings())
                .extracting(Warning::code)
                .containsExactly("early-dose");
        assertThat(predictions(TANK.replace("A(0)", "A(-9)"), data.from(2.5).to(5)))
                .containsExactly(3);
    }

    @Test
    void aSampleInAnotherFileComesAfterTheDoseOfItsInstant() {
        Dataset data = table("t AMT; 0 1; 1 2; 2 4").and(table("t DV; 1 0; 2 0"));
        assertThat(predictions(TANK, data)).containsExactly(3, 7);
    }

    @Test
    void aSimulationShowsWhatTheSamplesSeeAndNoHiddenState() {
        Simulation sampled = Simulation.of(model(TANK), table("t AMT DV; 0 5 .; 1 . 0; 1 2 .; 2 . 0"));
        assertThat(sampled.names()).containsExactly("A", "DV");
        assertThat(sampled.series("A")).containsExactly(5, 7);
        Dataset doses = table("t AMT II ADDL; 0 5 10 3");
        assertThat(Simulation.of(model(TANK), doses).series("A")).containsExactly(5);
        assertThat(Simulation.of(model(TANK), doses, Stepping.defaults(), 9, 10, 100)
                        .series("A"))
                .containsExactly(5, 10, 20);
        assertThat(Simulation.of(model(TANK), doses.and(table("t; 15; 25"))).series("A"))
                .containsExactly(5, 10, 15);
    }

    @Test
    void theTimeMayStartAgainAtAReset() {
        Dataset data =
                table("t AMT EVID II ADDL DV; 0 1 1 10 99 .; 48 . 0 . . 0; 0 7 4 0.1 9 .; 0 . 0 . . 0; 0.3 . 0 . . 0"
                        + "; 0 . 3 . . .; 0.2 . 0 . . 0");
        assertThat(predictions(TANK, data)).containsExactly(5, 7, 21, 0);
        Simulation simulation = Simulation.of(model(TANK), data);
        assertThat(simulation.times()).containsExactly(48, 50, 50.3, 60.2);
        assertThat(simulation.warnings()).extracting(Warning::code).containsExactly("time-restarts");
        assertThatThrownBy(() -> predictions(TANK + "; at 5: A = 0", data))
                .hasMessageContaining("data:3: the time starts again at this reset");
    }

    @Test
    void aSteadyStateCancelsAdditionalDoses() {
        String text = "parameter k = 0.1; A' = -k*A; A(0) = 0; observe DV = A; dose AMT into A";
        Dataset data = table("t AMT II ADDL SS DV; 0 900 1 99 0 .; 5 1 10 1 1 .; 15 . . . . 0; 20 . . . . 0");
        double peak = 1 / (1 - Math.exp(-1));
        assertThat(predictions(text, data))
                .containsExactly(new double[] {peak - 1, peak * Math.exp(-0.5)}, within(1e-12));
        assertThatThrownBy(() -> predictions(text + "; when A > 9 after 1: A = 0", data))
                .hasMessageContaining(":6: the steady state that data:2 asks for");
    }
}
