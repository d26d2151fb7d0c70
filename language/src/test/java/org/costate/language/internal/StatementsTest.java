package org.costate.language.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.Stream;
import org.costate.core.internal.model.Backend;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.Event;
import org.costate.core.internal.model.Feature;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.NoiseModel;
import org.costate.core.internal.model.Observation;
import org.costate.core.internal.model.Prior;
import org.costate.core.internal.model.StateTable;
import org.costate.core.internal.model.SteadyStart;
import org.costate.core.internal.model.Trigger;
import org.costate.tape.internal.graph.Tape;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What events, doses, reactions, delays and the like become in a definition. */
class StatementsTest {
    private static final String DECAY = "parameter k = 2\nx' = -k*x\nx(0) = 1\n";

    @Test
    void reactionsAddToTheRatesOfTheirSpecies() {
        Elaborated model = Elaborated.of("""
                S + E <-> C: 2*S*E - 3*C
                C → E + 2*P: 5*C
                -> S: 7
                P ->: P
                E + P -> E + 3/2*P: 4
                P' = 100
                watch' = S'
                S(0) = 1
                E(0) = 1
                C(0) = 1
                P(0) = 1
                watch(0) = 0
                """);
        assertThat(model.model().states()).containsExactly("S", "E", "C", "P", "watch");
        assertThat(model.rates(2, 3, 1, 6, 0)).containsExactly(-2, -4, 4, 106, -2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"A[i] -> A[i+1] for i in 1..2: i*A[i]", "A[i] -> A[i+1]: i*A[i] for i in 1..2"})
    void reactionsTakeArrays(String reactions) {
        assertThat(Elaborated.of(reactions + "\nA[1..3](0) = 0").rates(1, 10, 100))
                .containsExactly(-1, -19, 20);
    }

    @Test
    void heldValuesStandWhereTheyAreDeclaredAndHaveNoRate() {
        Elaborated model =
                Elaborated.of("b(0) = 2\n" + DECAY + "a(0) = 3\nat start + k every 4 until 9: a = b, b += a, x -= t");
        assertThat(model.model().states()).containsExactly("b", "x", "a");
        Tape rates = model.model().equations().rates();
        assertThat(rates.isExactly(rates.result(0), 0) && rates.isExactly(rates.result(2), 0))
                .isTrue();
        Event event = model.model().events().get(0);
        assertThat(event.targets()).containsExactly(2, 0, 1);
        assertThat(model.at(event.values(), 5, 2, 1, 3)).containsExactly(2, 5, -4);
        Trigger.At at = (Trigger.At) event.trigger();
        assertThat(Stream.of(at.instant(), at.period(), at.until()).map(tape -> model.at(tape, 10)[0]))
                .containsExactly(12.0, 4.0, 9.0);
    }

    @Test
    void anEventOnAConditionTakesItsOptions() {
        Elaborated model = Elaborated.of(DECAY
                + "when x' > -1 after k, priority x, initially, early values: x = 1\nwhen (x < 0), cancellable: x = 0");
        Trigger.When first = (Trigger.When) model.model().events().get(0).trigger();
        assertThat(Stream.of(first.condition(), first.waiting(), first.priority())
                        .map(tape -> model.at(tape, 0, 0.25)[0]))
                .containsExactly(1.0, 2.0, 0.25);
        assertThat(model.at(first.condition(), 0, 3)).containsExactly(0);
        assertThat(List.of(first.initially(), first.cancellable(), first.earlyValues()))
                .containsExactly(true, false, true);
        Trigger.When second = (Trigger.When) model.model().events().get(1).trigger();
        assertThat(second).isEqualTo(new Trigger.When(second.condition(), null, null, false, true, false));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            when u[i] > 1 for i in 1..3: u[i] = 0   | 3 | 1
            when u[i] > 1: u[i] = 0 for i in 1..3   | 3 | 1
            at 1: u[i] = u[4-i] for i in 1..3       | 1 | 3
            at 1: x = 0, u[i] = i for i in 1..3     | 1 | 4
            at 1: u[1..3] = 0                       | 1 | 3
            """)
    void aLoopRepeatsTheEventOnlyIfItsTriggerUsesTheIndex(String statement, int events, int targets) {
        assertThat(Elaborated.of(DECAY + "u[1..3](0) = 0\n" + statement).model().events())
                .hasSize(events)
                .allSatisfy(event -> assertThat(event.targets()).hasSize(targets));
    }

    @Test
    void eachDoseHasAHiddenInfusion() {
        CompiledModel compiled = Language.compile(
                DECAY
                        + "parameter L = 3\nstore(0) = 0\ndose AMT into x: lag L, duration 2, compartment 4\ndose AMT into store: fraction 0.5");
        Elaborated model = Elaborated.of(compiled);
        assertThat(compiled.states()).containsExactly("x", "store");
        assertThat(compiled.warnings()).isEmpty();
        assertThat(model.initial()).containsExactly(1, 0, 0, 0);
        assertThat(model.rates(1, 0, 10, 20)).containsExactly(8, 20, 0, 0);
        assertThat(model.model().doses().stream()
                        .map(dose -> List.of(
                                        dose.state(),
                                        dose.infusion(),
                                        dose.compartment(),
                                        model.at(dose.lag(), 0)[0],
                                        model.at(dose.fraction(), 0)[0],
                                        dose.duration() != null)
                                .toString()))
                .containsExactly("[0, 2, 4, 3.0, 1.0, true]", "[1, 3, 0, 0.0, 0.5, false]");
    }

    @Test
    void eachAlgebraicUnknownGetsAnEquationThatHoldsIt() {
        // The first equation takes a, and must give it up to the second.
        Elaborated model = Elaborated.of(DECAY + "algebraic a = 5, b = 3*k\n0 = a + b - x\n0 = a - 100");
        assertThat(model.initial()).containsExactly(1, 5, 6);
        assertThat(model.rates(1, 5, 6)).containsExactly(-2, -95, 10);
        assertThat(model.model().stateTable())
                .isEqualTo(new StateTable(List.of("x", "a", "b"), 3, List.of(1, 2), List.of(2, 6, 5)));
    }

    @Test
    void delaysReachTheLeavesComposeAndAreShared() {
        Elaborated model = Elaborated.of(
                DECAY
                        + "input u\nq = k*x*u + t\nobserve y = delay(q, k) + delay(x, k) + delay(delay(x, t/2), 1) + delay(x, 0)");
        ModelDefinition definition = model.model();
        assertThat(definition.delays().stream()
                        .map(delay -> delay.port() + " " + delay.index() + " " + model.at(delay.lag(), 9)[0]))
                .containsExactly("STATE 0 2.0", "SIGNAL 2 2.0", "STATE 0 5.0");
        assertThat(definition
                        .equations()
                        .observed()
                        .evaluate(new double[] {2}, new double[] {9, 0, 0, 3, 5, 100}, new double[] {1000}))
                .containsExactly(2 * 3 * 5 + 7 + 3 + 100 + 1000);
        assertThat(definition.variables().count()).isEqualTo(5);
    }

    @Test
    void aSteadyStartChangesConstantsAndInputs() {
        Elaborated model = Elaborated.of(
                "parameter k = 2\nconstant a = 3, L = 2*a, twice = 2*L\ninput u\nx' = twice + u - x^L\nx(0) = 1\nstart steady with L = k*a, u = 0");
        List<SteadyStart.Change> changes = model.model().steadyStart().changes();
        assertThat(changes.stream().map(change -> change.port() + " " + model.at(change.value(), 0)[0]))
                .containsExactly("PARAMETER 6.0", "SIGNAL 0.0");
        double[] port = model.model().initialParameters("");
        port[changes.get(0).index()] = 2;
        assertThat(model.model().equations().rates().evaluate(port, new double[3], new double[] {3}))
                .containsExactly(-5);
    }

    @Test
    void noiseModelsAndPriorsAreKept() {
        Elaborated model = Elaborated.of(
                DECAY + "parameter s = 4: prior lognormal(0,2)\nobserve c = 10*x: log, student 3, scale s + c + x");
        Observation observation = model.model().observations().get(0);
        assertThat(observation.noise().kind()).isEqualTo(NoiseModel.Kind.STUDENT);
        assertThat(model.at(observation.noise().shape(), 0)).containsExactly(3);
        assertThat(model.at(observation.deviation(), 0, 2)).containsExactly(26);
        assertThat(model.model().slots().get(1).prior()).isEqualTo(new Prior(Prior.Kind.LOGNORMAL, List.of(0.0, 2.0)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            parameter a(t)                   | UNKNOWN_FUNCTIONS
            z' = 1: noise 1; z(0) = 0        | PROCESS_NOISE
            at 1: x = 0                      | TIMED_EVENTS
            when x < 0: x = 1                | CONDITIONAL_EVENTS
            dose AMT into x                  | DOSES
            constant w: per experiment       | CONDITIONS
            start steady                     | STEADY_START
            0 = z - x; algebraic z = 0       | ALGEBRAIC_EQUATIONS
            observe y = delay(x, 1)          | DELAYED_STATES
            observe y = delay(u, 1); input u | DELAYED_INPUTS
            observe x: sd 1 + x              | PREDICTED_DEVIATIONS
            observe x: laplace, scale 1      | HEAVY_TAILS
            observe x: negbinomial k         | COUNTS
            parameter p: prior normal(0, 1)  | PRIORS
            """)
    void aBackEndRefusesWhatItHasNotClaimed(String statements, Feature feature) {
        ModelDefinition model =
                Elaborated.of(DECAY + statements.replace("; ", "\n")).model();
        assertThat(Backend.claiming("this one", feature).takes(model)).isTrue();
        assertThatThrownBy(() -> Backend.claiming("this one").require(model))
                .hasMessageStartingWith("model:4: this one cannot take ");
    }
}
