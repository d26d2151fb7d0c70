package org.costate.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.costate.data.Fixtures.codes;
import static org.costate.data.Fixtures.data;
import static org.costate.data.Fixtures.file;
import static org.costate.data.Fixtures.model;

import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.internal.table.Series;
import org.costate.estimation.internal.binding.Binding;
import org.costate.estimation.internal.binding.Measurements;
import org.costate.language.internal.Language;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RawLogsTest {
    private static final String LOG = "Time (s),T,in,Flow rate [l/s],u[1],y,e3\n60,2,3,4,5,6,7\n";

    private static Series y(Dataset data) {
        return model("", "y").fit(data).observed().get(0);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "t/T | 30",
                "in*flow_rate | 12",
                "\"Flow rate [l/s]\"^2 - $2 | 14",
                "u[1] + 1e3 + e3 | 1012",
                "y - 0.5 | 5.5",
                "if(T > 1 and not (y < 2), max(T, in), pi) | 3",
                "7 | 7",
                "T² | 4"
            })
    void aFormulaNamesColumnsInEveryWay(String formula, double value) {
        assertThat(y(data(LOG).withDerived("y [W]", formula)).values()).containsExactly(value);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "north + T | no column north",
                "$9 | no column $9",
                "T in | `in`",
                "mean(T) | mean",
                "first(T) | one row",
                "0,5*T | withDerived",
                "'' | withDerived",
                "T: log | withDerived",
                "T # + in | withDerived"
            })
    void aMistakeInAFormulaIsToldInTheUsersWords(String formula, String message) {
        assertThatThrownBy(() -> data(LOG).withDerived("y", formula))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message)
                .hasMessageNotContainingAny("column_", "observe");
    }

    @Test
    void theTimeIsDerivedAndNeverTakenForATemperature() {
        assertThat(y(data("day,hour,y\n1,6,0\n2,0,0\n").withDerived("t", "24*day + hour"))
                        .times())
                .containsExactly(30, 48);
        assertThatThrownBy(() -> data("T,y\n1,2\n").withDerived("t", "2*t")).hasMessageContaining("no column t");
        assertThatThrownBy(() -> data("t,y\n1,2\n").withDerived("y", "T")).hasMessageContaining("no column T");
        assertThat(y(file("y.txt", "60 5\n120 6\n").withDerived("t", "$1/60")).times())
                .containsExactly(1, 2);
    }

    @Test
    void holesAndSentinelsSurviveAFormula() {
        Measurements bound = model("", "y")
                .fit(data("t,a,b\n0,1,1\n1,NA,1\n2,1,0\n3,-999,1\n4,2,1\n").withDerived("y", "2*a/b"));
        assertThat(bound.observed().get(0).times()).containsExactly(0, 3, 4);
        assertThat(codes(bound)).containsExactlyInAnyOrder("undefined-cell", "likely-sentinel");
    }

    @Test
    void onlyCellsOfOneRowAreCombined() {
        Dataset two = file("a.csv", "t,a\n0,1\n").and(file("b.csv", "t,b\n0,2\n"));
        assertThatThrownBy(() -> two.withDerived("y", "a + b")).hasMessageContaining("different files");
        Dataset tall = data("t,name,value\n0,y,1\n0,z,2\n1,y,3\n");
        assertThat(y(tall.withDerived("value", "10*value")).values()).containsExactly(10, 30);
        Dataset wide = tall.withLongTable("name", "value");
        assertThat(y(wide.withDerived("y", "y + 1")).values()).containsExactly(2, 4);
        assertThatThrownBy(() -> y(wide.withDerived("y", "y + z"))).hasMessageContaining("never share a row");
    }

    @Test
    void rowsWithNoTimeAreCountedWithTheirHoles() {
        assertThat(y(data("u,y\n1,5\nNA,NA\n1,6\n1,7\n").withSamplePeriod(0.1)).times())
                .containsExactly(0, 0.2, 0.3);
        assertThat(y(data("u,y\nNA,NA\nNaN,\n1,5\n1,6\n").withSamplePeriod(1)).times())
                .containsExactly(2, 3);
        assertThat(codes(model("", "y").fit(data("y\n5\n6\n\n7\n").withSamplePeriod(1))))
                .containsExactly("uncounted-line");
        assertThat(codes(model("", "y")
                        .fit(data("date,y\n2024-01-13,5\n2024-01-13,6\n").withSamplePeriod(1))))
                .containsExactly("time-overruled");
        Measurements mixed = model("u", "y")
                .fit(file("a.csv", "t,u\n0,1\n9,1\n")
                        .and(file("b.csv", "y\n5\n6\n"))
                        .withSamplePeriod(2));
        assertThat(mixed.inputs().get(0).times()).containsExactly(0, 9);
        assertThat(mixed.instants()).containsExactly(0, 2);
        assertThatThrownBy(() -> data(LOG).withSamplePeriod(0)).hasMessageContaining("positive");
    }

    @Test
    void meansOfAStraightLineLieOnItWhateverTheHoles() {
        double[] times = new Random(1)
                .doubles(500, 0, 100)
                .filter(time -> time < 30 || time > 52)
                .sorted()
                .toArray();
        Measurements bound = model("u", "y")
                .fit(Dataset.of(Map.of("t", times, "u", times, "y", times)).resampled(10));
        Series y = bound.observed().get(0);
        assertThat(y.size()).isEqualTo(8);
        assertThat(y.values()).containsExactly(y.times(), within(1e-12));
        assertThat(bound.inputs().get(0).times())
                .startsWith(times[0])
                .contains(y.times())
                .endsWith(times[times.length - 1]);
        assertThat(codes(bound)).containsExactly("input-gap");
    }

    @Test
    void blocksOfDecimalLengthsAndOfDatesAreWhole() {
        double[] counts = IntStream.range(0, 300).mapToDouble(row -> row / 3).toArray();
        assertThat(y(Dataset.of(Map.of("y", counts)).withSamplePeriod(0.1).resampled(0.3))
                        .values())
                .containsExactly(IntStream.range(0, 100).asDoubleStream().toArray());
        Dataset dated = data("time,y\n2024-01-13 00:00,1\n2024-01-13 00:30,3\n2024-01-13 01:00,8\n")
                .resampled(1);
        assertThat(model("", "y")
                        .inHours()
                        .stateless(false)
                        .fit(dated)
                        .observed()
                        .get(0)
                        .values())
                .containsExactly(2, 8);
    }

    @Test
    void aHeldInputKeepsItsIntegral() {
        Dataset changes = file("u.csv", "t,u\n0,0\n1,8\n6,0\n7,4\n17,0\n18,0\n").and(file("y.csv", "t,y\n0,0\n18,0\n"));
        Series u = Binding.forFit(
                        Language.compile("input u: hold\ny' = u\ny(0) = 0\nobserve y")
                                .definition(),
                        changes.resampled(4))
                .get(0)
                .inputs()
                .get(0);
        assertThat(u.times()).containsExactly(0, 4, 8, 16, 18);
        assertThat(u.values()).containsExactly(6, 5, 4, 2, 2);
    }

    @Test
    void aCensoredCellHasNoMean() {
        assertThatThrownBy(() -> y(data("t,y\n0,1\n1,<0.5\n").resampled(2)))
                .hasMessageContainingAll("a.csv:3", "resampled");
    }
}
