package org.costate.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.costate.data.Fixtures.codes;
import static org.costate.data.Fixtures.data;
import static org.costate.data.Fixtures.file;
import static org.costate.data.Fixtures.model;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.costate.core.Dataset;
import org.costate.estimation.internal.binding.Binding;
import org.costate.estimation.internal.binding.Measurements;
import org.junit.jupiter.api.Test;

/** Tables whose rows each name their series, and series that only some experiments have. */
class LongTablesTest {
    private static final String LONG =
            "name,time,value\nS,0,5\nP,0,0\ndoor,0.5,open\nS,1,4\nS,1,3.5\nu,0,7\nu,2,9\nP,2,1.5\n";

    private static void assertSeries(Dataset data) {
        Measurements bound = model("u", "S P").fit(data);
        assertThat(bound.observed().get(0).times()).containsExactly(0, 1, 1);
        assertThat(bound.observed().get(0).values()).containsExactly(5, 4, 3.5);
        assertThat(bound.observed().get(1).times()).containsExactly(0, 2);
        assertThat(bound.observed().get(1).values()).containsExactly(0, 1.5);
        assertThat(bound.observed().get(1).lines()).containsExactly(3, 9);
        assertThat(bound.inputs().get(0).values()).containsExactly(7, 9);
        assertThat(codes(bound)).isEmpty();
    }

    @Test
    void eachSeriesGetsItsOwnRows() {
        assertSeries(data(LONG).withLongTable("name", "value"));
        assertSeries(data(LONG).withLongTable("1", "3"));
        assertSeries(data(LONG));
        assertSeries(data(LONG.replace("name,time,value", "what,time,conc").replace("S,", "s (mM),")));
        assertSeries(data(LONG.replace("S,", "Substrate,")).withColumn("S", "Substrate"));
        assertSeries(
                data(LONG.replace("S,", "2,")).withLongTable("name", "value").withColumn("S", "2"));
    }

    @Test
    void arraysNameTheirSeriesByNumbers() {
        Dataset data = Dataset.of(
                Map.of("t", new double[] {0, 0, 1}, "cmt", new double[] {1, 2, 2}, "dv", new double[] {5, 6, 7}));
        Measurements bound = model("", "y").fit(data.withLongTable("cmt", "dv").withColumn("y", "2"));
        assertThat(bound.observed().get(0).values()).containsExactly(6, 7);
    }

    @Test
    void aModelWithNoStateJoinsTheSeriesByTime() {
        Measurements bound = model("u", "P").stateless(false).fit(data(LONG));
        assertThat(bound.observed().get(0).times()).containsExactly(0, 2);
        assertThat(bound.inputs().get(0).times()).containsExactly(0, 2);
    }

    @Test
    void seriesAreNeverPooledInSilence() {
        assertThatThrownBy(() -> model("", "S").fit(data(LONG).withColumn("S", "value")))
                .hasMessageContaining("withLongTable(\"name\", \"value\")");
        Dataset numbers = data(LONG.replace("open", "1"));
        assertThatThrownBy(() -> model("", "y").fit(numbers)).hasMessageContaining("withLongTable");
        assertThat(codes(model("", "y").fit(numbers.withColumn("y", "value")))).containsExactly("pooled-series");
        assertThat(codes(model("", "y").fit(numbers.withColumn("y", "value").groupedBy("name"))))
                .isEmpty();
    }

    @Test
    void doubtsAndFaultsAreNamed() {
        assertThatThrownBy(() -> model("", "S").fit(data("name,t,mean,sd\nS,0,1,2\nP,0,1,2\n")))
                .hasMessageContainingAll("\"mean\" or \"sd\"", "withLongTable");
        assertThatThrownBy(() -> data(LONG + ",3,1\n").withLongTable("name", "value"))
                .hasMessageContaining("a.csv:10");
        assertThatThrownBy(() -> data(LONG).withLongTable("species", "value")).hasMessageContaining("no file has both");
        assertThatThrownBy(() -> model("", "door").fit(data(LONG))).hasMessageContaining("a.csv:4: \"open\"");
    }

    private static List<String> warnings(String observed, Dataset data) {
        return Binding.forFit(model("", observed).definition(), data).stream()
                .flatMap(experiment -> codes(experiment).stream())
                .toList();
    }

    private static Dataset runs(String first, String second) {
        Map<String, Dataset> runs = new LinkedHashMap<>();
        runs.put("a", file("a.csv", first));
        runs.put("b", file("b.csv", second));
        return Dataset.ofExperiments(runs);
    }

    @Test
    void aSeriesThatOneExperimentLacksNeedsNoWarning() {
        assertThat(warnings("y z", data("run,t,y,z\nA,0,1,\nB,0,1,2\n").groupedBy("run")))
                .isEmpty();
        assertThat(warnings(
                        "y z",
                        data("run,name,t,value\nA,y,0,1\nB,y,0,1\nB,z,0,2\n").groupedBy("run")))
                .isEmpty();
        assertThat(warnings("y z", runs("t,y\n0,1\n", "t,y,z\n0,1,2\n"))).isEmpty();
        assertThat(warnings("y z", runs("t,y\n0,1\n", "t,y,Zinc\n0,1,2\n").withColumn("z", "Zinc")))
                .isEmpty();
    }

    @Test
    void aSeriesThatAllLackOrOneMisspellsIsNamed() {
        assertThat(warnings("y z", data("run,t,y,z\nA,0,1,\nB,0,1,\n").groupedBy("run")))
                .containsExactly("empty-series");
        assertThat(warnings("y level", runs("t,y,levle\n0,1,2\n", "t,y,level\n0,1,2\n")))
                .containsExactly("empty-series");
        assertThatThrownBy(() -> warnings("y z", runs("t,y\n0,1\n", "t,y\n0,1\n")))
                .hasMessageContaining("no column for z");
    }
}
