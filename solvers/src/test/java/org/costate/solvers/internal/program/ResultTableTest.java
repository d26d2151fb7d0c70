package org.costate.solvers.internal.program;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.costate.core.ModelFailureException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ResultTableTest {
    private static ResultTable.Found find(String lines) {
        return ResultTable.in(lines.replace("/", "\n"), List.of("stress", "force"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "strain,stress/0,1.5/2,300",
                "\uFEFF\"strain\",\"Stress [MPa]\"\r/0,1.5\r/2,300\r/",
                "solving for stress/3 elements//# strain [-]  note  stress (MPa)/0 ok 1.5/# half way/2 ** 300/done in 3 s",
                "strain;stress;/0;1,5;/2;300;",
                "strain\tstress\tforce/[-]\t[MPa]\t[N]/0\t0.15D+01\tnan/2\t0.3+003\tnan",
                "  strain   stress/  ------   ------/  2.0E0   3e2/  .0   +1.5"
            })
    void formsOfOneTable(String output) {
        for (ResultTable table :
                List.of(find(output).table(), find(find(output).text()).table())) {
            assertThat(table.abscissa()).isEqualTo("strain");
            assertThat(table.curve("stress").abscissae()).containsExactly(0, 2);
            assertThat(table.curve("stress").values()).containsExactly(1.5, 300);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "''| no table",
                "0,1/2,3| no table",
                "x,stress| no table",
                "x,stress/0,1/1| does not have the 2 cells",
                "x,stress/0,1/no convergence/2,3| does not have the 2 cells",
                "x,stress/0,1/1,2/x,stress/0,1| no finite number",
                "x,stress/0,1/1,NaN| no finite number",
                "x stress/0 1/1 *****| no finite number",
                "x,stress/0,1/1,2e| no finite number",
                "x,stress/0,1/2,2/1,3| turns back",
                "x,force/0,1| no column stress",
                "x,stress,stress/0,1,2| more than one"
            })
    void whatIsMalformedIsRefused(String output, String reason) {
        assertThatThrownBy(() -> find(output).table().curve("stress"))
                .isInstanceOf(ModelFailureException.class)
                .hasMessageContaining(reason);
    }
}
