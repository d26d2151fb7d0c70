package org.costate.solvers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.costate.core.InputException;
import org.costate.core.Parameter;
import org.costate.core.Problem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BlackBoxTest {
    @Test
    void computedCurvesAreInterpolatedAndSeveralTestsShareParameters() {
        List<Curve> measured = List.of(
                new Curve("pull", new double[] {0, 0.25, 0.7}, new double[] {0, 50, 140}),
                new Curve("twist", new double[] {1, 3}, new double[] {0.003, 0.009}));
        Problem problem = BlackBox.ofCurves(
                        Boxes.starts(1, 1),
                        measured,
                        p -> List.of(
                                new Curve("twist", new double[] {0, 4}, new double[] {0, 4 * p[1] / p[0]}),
                                new Curve("pull", new double[] {0, 0.5, 1}, new double[] {0, p[0] / 2, p[0]})))
                .withRelativeResiduals()
                .problem();
        assertThat(problem.linearize(new double[] {100, 0.3}).residuals())
                .containsExactly(new double[] {0, -0.5, -0.5, 0, 0}, within(1e-12));
        Fit fit = new LevenbergMarquardt().solve(problem);
        assertThat(fit.problem().start()).containsExactly(new double[] {200, 0.6}, within(1e-6));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 1e-17, 1e-9, 0.3, 1})
    void differencesAreAccurateOnBoundsAndNearZero(double x) {
        Problem problem = Boxes.residuals(
                List.of(Parameter.of("x", 0, 0, 1)), 1, (p, i) -> p[0] < 0 || p[0] > 1 ? Double.NaN : Math.exp(p[0]));
        assertThat(problem.linearize(new double[] {x}).jacobianColumns()[0][0]).isCloseTo(Math.exp(x), within(1e-7));
    }

    @Test
    void aCodeThatPrintsFewDigitsStillConverges() {
        double[] times = Boxes.grid(30, 5);
        double[] measured = Boxes.sample((p, x) -> 2 * Math.exp(-0.6 * x), new double[0], times, 0.02, 3);
        Function<Boolean, BlackBox> box = rounded -> BlackBox.ofCurves(
                Boxes.starts(1, 1),
                List.of(new Curve("y", times, measured)),
                p -> List.of(new Curve(
                        "y",
                        times,
                        Arrays.stream(times)
                                .map(t -> p[0] * Math.exp(-p[1] * t))
                                .map(y -> rounded ? (float) y : y)
                                .toArray())));
        Fit coarse = new LevenbergMarquardt()
                .solve(box.apply(true).withAccuracy(1e-7).problem());
        Fit fine = new LevenbergMarquardt().solve(box.apply(false).problem());
        assertThat(coarse.converged()).as(coarse.message()).isTrue();
        assertThat(coarse.problem().start()).containsExactly(fine.problem().start(), within(1e-4));
        assertThat(coarse.estimate("p2").standardError())
                .isCloseTo(fine.estimate("p2").standardError(), withinPercentage(0.1));
    }

    @Test
    void callsTakeTurnsAndExceptionsRejectAPoint() {
        AtomicInteger inside = new AtomicInteger();
        AtomicInteger most = new AtomicInteger();
        Problem problem = BlackBox.ofResiduals(List.of(Parameter.between("x", -4, 6)), 2, p -> {
                    most.accumulateAndGet(inside.incrementAndGet(), Math::max);
                    Thread.yield();
                    inside.decrementAndGet();
                    if (p[0] < 0) {
                        throw new IllegalStateException("the mesh is tangled");
                    }
                    return new double[] {p[0] - 1, p[0] - 3};
                })
                .problem();
        assertThat(new Hybrid()
                        .solve(problem, Control.defaults().withThreads(4))
                        .values()
                        .get("x"))
                .isCloseTo(2, within(1e-7));
        assertThat(most).hasValue(1);
        assertThatThrownBy(() -> problem.cost(new double[] {-1})).hasMessageContaining("the mesh is tangled");
    }

    @Test
    void mistakesAreNamed() {
        List<Curve> measured = List.of(new Curve("y", new double[] {0, 2}, new double[] {1, 1}));
        Problem brief = BlackBox.ofCurves(
                        Boxes.starts(1), measured, p -> List.of(new Curve("y", new double[] {0, 1}, new double[2])))
                .problem();
        assertThatThrownBy(() -> brief.cost(brief.start())).hasMessageContaining("whole span");
        Problem miscounted = BlackBox.ofResiduals(Boxes.starts(1), 2, p -> p).problem();
        assertThatThrownBy(() -> new Bfgs().solve(miscounted))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("must give 2");
        assertThatThrownBy(() -> new Curve("y", new double[] {1, 0}, new double[2]))
                .hasMessageContaining("ascending");
        assertThatThrownBy(() -> miscounted.withStart("q", 1)).hasMessageContaining("choose among p1");
    }
}
