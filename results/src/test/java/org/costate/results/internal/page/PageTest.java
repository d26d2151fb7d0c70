package org.costate.results.internal.page;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.estimation.internal.binding.Measurements;
import org.costate.estimation.internal.experiment.Simulator;
import org.costate.interval.Box;
import org.costate.interval.Image;
import org.costate.interval.Interval;
import org.costate.interval.Inversion;
import org.costate.interval.Outcome;
import org.costate.interval.Paving;
import org.costate.interval.Tube;
import org.costate.symbolic.Formulas;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Pages of results that are made by hand, to reach the sizes and the endings that a quick run does not. */
class PageTest {
    private static final List<String> NAMES = List.of("p", "q");

    private static Written read(Page page) {
        return new Written(Document.of(page, "", ""));
    }

    private static Box square(double x, double y, double side) {
        return new Box(NAMES, List.of(Interval.of(x, x + side), Interval.of(y, y + side)));
    }

    @Test
    void millionsOfPointsGiveAFewMegabytesWithTheirPeaks() {
        double[] x = IntStream.range(0, 1_000_000).asDoubleStream().toArray();
        double[] y = new Random(3).doubles(x.length).toArray();
        y[654_321] = 7.5;
        Page page = new Page("", new Verdict(Verdict.Tone.GOOD, "", List.of(), List.of(), List.of()));
        page.charts(
                "wide",
                IntStream.range(0, 12)
                        .mapToObj(i -> new Chart("", Axis.linear("t"), Axis.linear("y"))
                                .with(x, Layer.of(Layer.Shape.POINTS, "measured", "measured", y)))
                        .toList());
        Written report = read(page);
        assertThat(report.html().length()).isLessThan(5_000_000);
        assertThat(report.numbers("11/tables/0/layers/0/columns/0")).contains(7.5);
    }

    @ParameterizedTest
    @CsvSource({
        "COMPLETE, 1, 0, good: All values that agree",
        "COMPLETE, 0, 1, caution: All values that agree",
        "COMPLETE, 1, 1, caution: All values that agree",
        "COMPLETE, 2, 1, caution: The data allows at least 2 separate sets",
        "STOPPED, 1, 0, caution: The search stopped early",
        "INCONSISTENT, 0, 0, bad: No parameter values agree"
    })
    void anInversionClaimsOnlyWhatItProved(Outcome outcome, int proved, int doubtful, String verdict) {
        List<Box> inner =
                IntStream.range(0, proved).mapToObj(i -> square(2 * i, 0, 1)).toList();
        List<Box> undecided =
                IntStream.range(0, doubtful).mapToObj(i -> square(2 * i, 2, 1)).toList();
        List<Paving> parts = new ArrayList<>();
        inner.forEach(box -> parts.add(new Paving(NAMES, List.of(box), List.of())));
        undecided.forEach(box -> parts.add(new Paving(NAMES, List.of(), List.of(box))));
        Inversion inversion = new Inversion(outcome, "so", new Paving(NAMES, inner, undecided), parts, 9);
        assertThat(read(PavingPage.of(inversion, List.of())).verdict()).startsWith(verdict);
    }

    @Test
    void aPavingOfVeryManyBoxesStaysSmall() {
        List<Box> boxes = IntStream.range(0, 90_000)
                .mapToObj(i -> square(i % 300 / 7.0, (i - i % 300) / 2100.0, 1 / 7.0))
                .toList();
        Written report =
                read(PavingPage.of(new Image(Outcome.COMPLETE, "so", new Paving(NAMES, List.of(), boxes)), List.of()));
        assertThat(report.html()).contains("90,000 boxes", "nearest cell").hasSizeLessThan(200_000);
    }

    @Test
    void aTubesBoundsAreNeverRoundedInward() {
        Model model = Formulas.compile("y' = -y\ny(0) = 1\n");
        Measurements data = Simulator.of(model, Dataset.empty()).data();
        List<String> states = List.of("y");
        List<Box> boxes = List.of(
                new Box(states, List.of(Interval.of(2 / 3.0, 4 / 3.0))),
                new Box(states, List.of(Interval.of(0, Double.POSITIVE_INFINITY))));
        Written report = read(
                TubePage.of(model, data, new Tube(Outcome.STOPPED, "so", states, List.of(0.0, 1.0), boxes), List.of()));
        assertThat(report.numbers("0/tables/0/layers/0/columns/0")).containsExactly(2 / 3.0, 0);
        assertThat(report.html()).contains("[0.6666, 1.334]", "no finite bounds");
        assertThat(report.verdict()).startsWith("caution: The run stopped early");
    }
}
