package org.costate.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.costate.data.Fixtures.codes;
import static org.costate.data.Fixtures.data;
import static org.costate.data.Fixtures.file;
import static org.costate.data.Fixtures.model;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.internal.table.Series;
import org.costate.estimation.internal.binding.Binding;
import org.costate.estimation.internal.binding.Measurements;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BindingTest {
    private static Dataset ramp(int rows) {
        double[] times = IntStream.range(0, rows).asDoubleStream().toArray();
        return Dataset.of(Map.of("t", times, "u", times));
    }

    @Test
    void namesMatchExactlyBeforeLoosely() {
        Measurements bound =
                model("", "T x X u[1] u[2] T_in").fit(data("t,T (°C),X,x,U(1),u [2] (m),t in\n0,1,2,3,4,5,6\n"));
        assertThat(bound.observed())
                .extracting(series -> series.values()[0])
                .containsExactly(1.0, 3.0, 2.0, 4.0, 5.0, 6.0);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "T | t,y | no column for T",
                "u | t,u[1] | no column for u",
                "y | t,gasoline | \"gasoline\". Say which one it is with Dataset.withColumn",
                "y | t,y (m),y (ft) | could be column 2",
                "y z | y,z | withColumn"
            })
    void doubtfulColumnsAreNotGuessed(String observed, String header, String message) {
        String text = header + "\n" + header.replaceAll("[^,]+", "1") + "\n";
        assertThatThrownBy(() -> model("", observed).fit(data(text))).hasMessageContaining(message);
    }

    @Test
    void theUserChoosesColumnsByHeaderNumberOrFile() {
        Dataset data = data("n,age,y (m),y (ft)\n1,10,1,3\n").withColumn("t", "2");
        Series series =
                model("", "y").fit(data.withColumn("y", "y (ft)")).observed().get(0);
        assertThat(new double[] {series.times()[0], series.values()[0]}).containsExactly(10, 3);
        assertThatThrownBy(() -> model("", "yield").fit(data.withColumn("yeild", "3")))
                .hasMessageContaining("mean yield?");
        assertThatThrownBy(() -> model("", "y").fit(data.withColumn("y", "5"))).hasMessageContaining("no such column");
        Dataset two = file("a.csv", "t,y\n0,1\n").and(file("b.csv", "t,y\n0,2\n"));
        assertThatThrownBy(() -> model("", "y").fit(two)).hasMessageContaining("ofExperiments");
        Measurements chosen = model("", "y").fit(two.withColumn("y", "b.csv:y"));
        assertThat(chosen.observed().get(0).values()).containsExactly(2);
        assertThat(codes(chosen)).containsExactly("unused-file");
    }

    @Test
    void seriesKeepTheirOwnInstants() {
        Measurements bound = model("u", "y").fit(file("u.txt", "0\t1\n10\t2\n").and(file("y.txt", "2 5\n2 6\n7 8\n")));
        assertThat(bound.inputs().get(0).times()).containsExactly(0, 10);
        assertThat(bound.observed().get(0).times()).containsExactly(2, 2, 7);
        assertThat(bound.instants()).containsExactly(2, 7);
        assertThat(new double[] {bound.start(), bound.end(), bound.reach()}).containsExactly(2, 7, 10);
        Measurements paired = model("", "y z").fit(data("t,y,t,z\n0,1,5,2\n1,1,6,2\n"));
        assertThat(paired.observed().get(1).times()).containsExactly(5, 6);
    }

    @Test
    void firstIsTheSameWhicheverWayTheRowsRun() {
        for (String rows : List.of("0,1,1\n1,1,4\n1,1,5\n2,1,6\n", "2,1,6\n1,1,5\n1,1,4\n0,1,1\n")) {
            assertThat(model("u", "y")
                            .withFirsts("y u")
                            .fit(data("t,u,y\n" + rows).from(1))
                            .firsts())
                    .containsExactly(4, Double.NaN);
        }
    }

    @Test
    void aWindowKeepsTheNeighboursOfInputs() {
        Dataset data = ramp(30).and(Dataset.of(Map.of("t", new double[] {1, 10.5, 12, 25}, "y", new double[4])));
        Measurements bound = model("u", "y").fit(data.from(10).to(15.5));
        assertThat(bound.observed().get(0).times()).containsExactly(10.5, 12);
        assertThat(bound.inputs().get(0).times()).startsWith(8, 9, 10).endsWith(16, 17, 18);
        assertThat(model("u", "y")
                        .startingAt(2)
                        .fit(data.from(10))
                        .inputs()
                        .get(0)
                        .times())
                .startsWith(0, 1, 2);
        assertThatThrownBy(() -> model("u", "y").startingAt(2).fit(data)).hasMessageContaining("Dataset.from(\"2\")");
        assertThatThrownBy(() -> model("u", "y").fit(data.from(26))).hasMessageContaining("runs from t = 1 to t = 25");
    }

    @Test
    void inputsMustCoverTheSpanWithOneValueAnInstant() {
        assertThatThrownBy(() -> model("u", "y").fit(data("t,u,y\n0,,1\n1,1,1\n2,1,1\n")))
                .hasMessageContainingAll("a.csv:3", "Dataset.from(\"1\")");
        assertThatThrownBy(() -> model("u", "y").fit(data("t,u,y\n0,1,1\n1,1,1\n2,,1\n")))
                .hasMessageContainingAll("a.csv:3", "Dataset.to(\"1\")");
        assertThatThrownBy(() -> model("u", "y").fit(data("t,u,y\n0,1,1\n1,1,1\n1,2,1\n")))
                .hasMessageContainingAll("a.csv:4", "line 3");
    }

    @Test
    void gapsAndSentinelsDrawWarnings() {
        Measurements bound = model("u", "y").fit(data("t,u,y\n0,1,20\n1,1,-999\n2,1,21\n3,1,22\n30,1,23\n"));
        assertThat(codes(bound)).containsExactly("likely-sentinel", "input-gap");
        assertThat(bound.warnings().get(0).message()).contains("a.csv:3", "withMissing(\"-999\")");
        assertThat(bound.warnings().get(1).message()).contains("a.csv:6", "from t = 3 to t = 30");
        assertThat(codes(model("", "y").fit(data("t,y\n0,900\n1,999\n2,1200\n"))))
                .isEmpty();
        assertThat(codes(model("", "y").fit(data("t,y\n0,0\n1,-999\n2,24000\n"))))
                .containsExactly("likely-sentinel");
    }

    @Test
    void simulationsTakeTheInstantsThatThereAre() {
        assertThat(model("", "y").startingAt(3).simulate(Dataset.empty()).end()).isEqualTo(3);
        Measurements driven = model("u", "y").simulate(ramp(9).from(1.5).to(4.5));
        assertThat(driven.instants()).containsExactly(2, 3, 4);
        assertThat(new double[] {driven.start(), driven.end()}).containsExactly(1.5, 4.5);
        assertThat(driven.reach()).isEqualTo(4.5);
        assertThat(driven.observed().get(0).size()).isZero();
        assertThat(model("", "y").simulate(data("t\n2\n1\n2\n")).instants()).containsExactly(1, 2);
        assertThatThrownBy(() -> model("", "y").withFirsts("y").simulate(ramp(3)))
                .hasMessageContaining("no column for y");
        assertThatThrownBy(() -> model("u", "y").simulate(Dataset.empty())).hasMessageContaining("no data");
    }

    @Test
    void regressionsKeepTheirRowsInOrder() {
        Measurements bound = model("x", "y").stateless(false).fit(data("X,Y\n5,1\n,2\n3,\n5,4\n"));
        assertThat(bound.inputs().get(0).values()).containsExactly(5, 3, 5);
        assertThat(bound.observed().get(0).times()).containsExactly(0, 2);
        assertThat(bound.rowTimes()).containsExactly(1, 3, 4);
        Measurements timed = model("", "y")
                .stateless(true)
                .fit(data("age,y\n9,1\n5,2\n1,3\n").to(6));
        assertThat(timed.rowTimes()).containsExactly(5, 1);
        assertThatThrownBy(() -> model("", "y").stateless(true).fit(data("y\n1\n")))
                .hasMessageContaining("withColumn");
    }

    @Test
    void groupsBecomeExperimentsThatShareOtherFiles() {
        Dataset data = data("Run,age,y\nB,0,1\nA,1,2\nB,2,3\n").and(ramp(3)).groupedBy("run");
        assertThat(data.experiments().keySet()).containsExactly("B", "A");
        List<Measurements> bound = Binding.forFit(model("u", "y").definition(), data);
        assertThat(bound.get(0).observed().get(0).lines()).containsExactly(2, 4);
        assertThat(bound.get(1).start()).isEqualTo(1);
        assertThatThrownBy(() -> data("run,t,y\nA,0,1\n,1,2\n").groupedBy("run"))
                .hasMessageContaining("a.csv:3");
        assertThatThrownBy(() -> ramp(2).groupedBy("run")).hasMessageContaining("no such column");
    }

    @Test
    void arraysAreCopiedAndChecked() {
        double[] values = {1, Double.NaN};
        Dataset data = Dataset.of(Map.of("t", new double[] {0, 1}, "y", values));
        values[0] = 9;
        assertThat(model("", "y").fit(data).observed().get(0).values()).containsExactly(1);
        assertThatThrownBy(() -> Dataset.of(Map.of("t", values, "y", new double[3])))
                .isInstanceOf(InputException.class);
        assertThatThrownBy(() -> model("", "y").fit(Dataset.of(Map.of("a", values, "y", values))))
                .hasMessageContaining("no time column");
    }
}
