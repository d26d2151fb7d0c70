package org.costate.estimation.internal.binding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.costate.estimation.Tables.model;
import static org.costate.estimation.Tables.table;

import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.core.Problem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConditionsTest {
    private static final String TEXT =
            "parameter k = 1; constant w: per experiment; x' = w - k*x; x(0) = 0; observe x; report level = w/k";

    private static double[] predictions(Model model, Dataset data) {
        Problem problem = Problem.of(model, data);
        return problem.linearize(problem.start()).residuals();
    }

    @Test
    void eachExperimentHasItsOwnValue() {
        Dataset data = table("id t w x; 1 0 2 .; 1 inf . 0; 2 inf 5 0").groupedBy("id");
        assertThat(predictions(model(TEXT), data)).containsExactly(new double[] {2, 5}, within(1e-12));
        assertThat(predictions(model(TEXT).withValue("w@2", 7), data))
                .containsExactly(new double[] {2, 7}, within(1e-12));
    }

    @Test
    void theValuesMayStandInAFileWithNoTime() {
        Dataset data = table("id t x; 1 inf 0; 2 inf 0")
                .and(table("id weight; 1 2; 2 5"))
                .withColumn("w", "weight");
        assertThat(predictions(model(TEXT), data.groupedBy("id"))).containsExactly(new double[] {2, 5}, within(1e-12));
        Model regression = model("parameter k = 1; constant w: per experiment; input u; observe y = k*w*u");
        assertThat(predictions(regression, table("u y; 3 0; 1 0").and(table("w; 2"))))
                .containsExactly(6, 2);
    }

    @Test
    void theKalmanFilterReadsThem() {
        String noisy = "parameter k = 1; constant w = %s; x' = w - k*w*x: noise 0.1*w; x(0) = 0; observe x: sd 0.1";
        Dataset data = table("t w x; 1 2 0.7; 2 2 1.1");
        assertThat(Problem.of(model(noisy.formatted("9: per experiment")), data).cost(new double[] {1}))
                .isEqualTo(Problem.of(model(noisy.formatted("2")), data).cost(new double[] {1}), within(1e-12));
        assertThatThrownBy(() -> predictions(model(noisy.formatted("2")), table("t x; 1 1; inf 1")))
                .hasMessageContaining("data:2: a model with process noise never comes to rest");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            t w x; 1 2 0; 2 3 0 | data:2: w is 3 here, but 2 on line 1
            t w x; 1 . 0        | :2: w needs a value in each experiment, but "w" in data is empty
            t x; 1 0            | :2: w needs a value in each experiment, but the data has no column for it
            """)
    void aConstantNeedsExactlyOneValue(String rows, String message) {
        assertThatThrownBy(() -> predictions(model(TEXT), table(rows)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }
}
