package org.costate.interval.internal.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.costate.core.Dataset;
import org.costate.interval.Integration;
import org.costate.interval.Inversion;
import org.costate.interval.Limits;
import org.costate.interval.Outcome;
import org.costate.interval.Precision;
import org.costate.symbolic.Formulas;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A search that is cut into parts, or that is short of memory. */
class SetInversionTest {
    private static SetInversion search(double bound) {
        return new SetInversion(
                Formulas.compile("parameter k in [0, 1]\nparameter s in [1, 2]\nx' = -k*x\nx(0) = s\nobserve x: within "
                        + bound),
                Dataset.of(Map.of("t", new double[] {0.5, 1}, "x", new double[] {1.2, 0.9})),
                Precision.percent(1),
                0,
                Integration.defaults());
    }

    private static Inversion inParts(SetInversion search, IntFunction<Limits> limits) {
        return search.conclude(
                BisectionResult.merge(IntStream.range(0, 16)
                        .mapToObj(part -> search.search(4, part, limits.apply(part)))
                        .toList()),
                new SearchBudget(Limits.defaults()));
    }

    /** With the wider bounds, inner boxes span several parts, or all. */
    @ParameterizedTest
    @ValueSource(doubles = {0.05, 0.7, 9})
    void partsGiveTheWholeAndCoverItWhenSomeAreStopped(double bound) {
        SetInversion search = search(bound);
        Inversion whole = search.pave(Limits.defaults());
        assertThat(inParts(search, part -> Limits.defaults())).isEqualTo(whole);
        for (int late : new int[] {0, 1}) {
            Inversion stopped = inParts(
                    search, part -> part % 2 == late ? Limits.defaults().withTime(Duration.ZERO) : Limits.defaults());
            assertThat(stopped.outcome()).isEqualTo(Outcome.STOPPED);
            assertThat(stopped.paving().innerVolume())
                    .isLessThanOrEqualTo(whole.paving().outerVolume());
            assertThat(whole.paving().inner())
                    .isNotEmpty()
                    .allMatch(box -> stopped.paving()
                            .mayContain(box.side("k").midpoint(), box.side("s").midpoint()));
        }
    }

    @Test
    void littleMemoryChangesOnlyTheOrderOfTheWork() {
        SetInversion search = search(0.2);
        SearchBudget budget = new SearchBudget(Limits.defaults());
        assertThat(search.conclude(search.search(0, 0, budget, 1000), budget))
                .isEqualTo(search.pave(Limits.defaults()));
    }
}
