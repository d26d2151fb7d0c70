package org.costate.thermal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.core.Simulation;
import org.costate.core.Stepping;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.symbolic.Formulas;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NetworkTest {
    private static final int NODES = 7;
    private static final String SOUND = "network 1;zone a capacity c;boundary out;resistance r between a and out;";

    /** A random mesh, with the conductance matrix and the heat that the circuit's own equations have. */
    private static final class Mesh {
        final NetworkBuilder builder = Network.builder("mesh").boundary("out").constant("out", 5);
        final RealMatrix conductances = MatrixUtils.createRealMatrix(NODES, NODES);
        final double[] heat = new double[NODES];
        final double[] capacities = new double[NODES];
        final double[] toOutside = new double[NODES];
        private int resistances;

        Mesh(long seed) {
            Random random = new Random(seed);
            for (int node = 0; node < NODES; node++) {
                capacities[node] = node == 0 || random.nextInt(5) < 2 ? random.nextDouble(1e5, 1e6) : 0;
                if (capacities[node] > 0) {
                    (node == 0 ? builder.zone("n0", "c0") : builder.node("n" + node, "c" + node))
                            .constant("c" + node, capacities[node]);
                } else {
                    builder.node("n" + node);
                }
                heat[node] = random.nextDouble(100);
                builder.heat("q" + node, "n" + node).constant("q" + node, heat[node]);
                join(node, random.nextInt(node + 1) - 1, random);
                join(node, random.nextInt(node + 1) - 1, random);
            }
        }

        private void join(int node, int other, Random random) {
            double conductance = random.nextDouble(10, 100);
            builder.resistance("r" + ++resistances, "n" + node, other < 0 ? "out" : "n" + other)
                    .constant("r" + resistances, 1 / conductance);
            conductances.setEntry(node, node, conductances.getEntry(node, node) + conductance);
            if (other < 0) {
                toOutside[node] += conductance;
            } else {
                conductances.setEntry(other, other, conductances.getEntry(other, other) + conductance);
                conductances.setEntry(node, other, conductances.getEntry(node, other) - conductance);
                conductances.setEntry(other, node, conductances.getEntry(node, other));
            }
        }

        /** Returns the model with a sensor on every node, so that a simulation shows those without capacity too. */
        Model observedModel() {
            IntStream.range(0, NODES).forEach(node -> builder.sensor("s" + node, "n" + node));
            ThermalOptions options = ThermalOptions.defaults();
            for (int node = 0; node < NODES; node++) {
                options = capacities[node] > 0 ? options.withValue("n" + node + "(start)", 20 - node) : options;
            }
            return Formulas.compile(builder.build().modelText(options));
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5})
    void steadyStateAndHeatLossAreThoseOfTheCircuit(long seed) {
        Mesh mesh = new Mesh(seed);
        Model model = mesh.observedModel();
        Simulation late = Simulation.of(model, Dataset.empty(), Stepping.defaults(), 1e8);
        double[] rise = MatrixUtils.inverse(mesh.conductances).operate(mesh.heat);
        for (int node = 0; node < NODES; node++) {
            assertThat(late.series("s" + node)[0]).isCloseTo(5 + rise[node], within(1e-8));
        }
        ModelDefinition definition = CompiledModel.of(model).definition();
        double[] loss = definition.equations().reports().evaluate(definition.initialParameters(""));
        assertThat(loss[0]).isCloseTo(1 / MatrixUtils.inverse(mesh.conductances).getEntry(0, 0), within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(longs = {6, 7, 8})
    void storedHeatIsWhatCameInLessWhatWentOut(long seed) {
        Mesh mesh = new Mesh(seed);
        int last = 2000;
        Simulation run = Simulation.of(
                mesh.observedModel(),
                Dataset.empty(),
                Stepping.defaults(),
                IntStream.rangeClosed(0, last).mapToDouble(k -> 5.0 * k).toArray());
        double stored = 0;
        double balance = Arrays.stream(mesh.heat).sum() * 5 * last;
        for (int node = 0; node < NODES; node++) {
            double[] temperature = run.series("s" + node);
            stored += mesh.capacities[node] * (temperature[last] - temperature[0]);
            for (int k = 0; k <= last; k++) {
                double simpson = k == 0 || k == last ? 1 : k % 2 == 1 ? 4 : 2;
                balance -= simpson * 5 / 3 * mesh.toOutside[node] * (temperature[k] - 5);
            }
        }
        assertThat(Math.abs(stored)).isGreaterThan(1e5);
        assertThat(balance).isCloseTo(stored, within(0.1));
    }

    @Test
    void everyNetworkOfTheCatalogueCompilesWithoutWarning() {
        for (String name : Network.catalogueNames()) {
            for (Initial initial : Initial.values()) {
                ThermalOptions options = ThermalOptions.defaults()
                        .withInitial(initial)
                        .withStochastic(initial == Initial.STEADY)
                        .withAperture(true);
                Model model = Formulas.compile(Network.catalogue(name).modelText(options));
                assertThat(model.warnings()).as(name).isEmpty();
                assertThat(model.reports()).containsExactly("heat_loss", "total_capacity", "solar_aperture");
            }
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "node b capacity d                  | x:5: the node b floats",
                "constant r = -1                    | x:5: the resistance r is -1",
                "resistance 0 between a and out     | x:5: the resistance of a to out is 0",
                "parameter c in [-1, 5]             | x:5: the capacity c has the lower bound -1",
                "parameter c = 9 in [1, 5]          | x:5: the bounds of c must rise",
                "heat q into a gain -2              | x:5: the gain of q is -2",
                "resistance s between a and outt    | x:5: outt is no node or boundary; did you mean out?",
                "resistance c between a and out     | x:5: c is already the name of a capacity",
                "resistence s between a and out     | did you mean `resistance VALUE between",
                "resistance s a out                 | x:5: expected `between`",
                "boundary ground                    | x:5: no resistance leads to the boundary ground",
                "constant rr = 1                    | x:5: no element of the network has the value rr",
                "sensor t at a                      | x:5: the name t is reserved"
            })
    void mistakesAreNamedWithTheirLine(String line, String message) {
        assertThatThrownBy(() -> Network.parse("x", SOUND.replace(';', '\n') + line))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void theFormatHasAVersion() {
        assertThatThrownBy(() -> Network.parse("x", "network 2")).hasMessageContaining("upgrade");
        assertThatThrownBy(() -> Network.parse("x", "zone a")).hasMessageContaining("begins with the line `network 1`");
    }

    @Test
    void aNameGivenToTheBuilderCannotAddStatements() {
        assertThatThrownBy(() -> Network.builder("x").boundary("out\nzone b")).hasMessageContaining("is no name");
    }
}
