package org.costate.tape.internal.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;
import org.junit.jupiter.api.Test;

class TapeSourceTest {
    @Test
    void keepsTheOrderOfOperationsAndComputesWhatIsSharedOnce() {
        Graph graph = new Graph();
        int a = graph.load(Port.STATE, 0);
        int b = graph.load(Port.STATE, 1);
        int shared = graph.apply(Operation.MIN, a, graph.constant(-2));
        int quotient = graph.apply(Operation.DIVIDE, shared, graph.apply(Operation.DIVIDE, a, b));
        int difference = graph.apply(Operation.SUBTRACT, shared, graph.apply(Operation.SUBTRACT, a, b));
        Tape tape = graph.tape(new int[] {quotient}, new int[] {difference});

        assertThat(TapeSource.statements(tape, SourceLanguage.C, (port, i) -> "x[" + i + "]", i -> "out[" + i + "]"))
                .containsExactly(
                        "const double v0 = op_min(x[0], -2.0);",
                        "out[0] = v0 / (x[0] / x[1]);",
                        "out[1] += v0 - (x[0] - x[1]);");
        assertThat(SourceLanguage.PYTHON.helpers(List.of(tape)))
                .isEqualTo("def _min(a, b):\n    return np.float64(a if a < b or a != a else b)\n\n\n");
    }

    @Test
    void noTextEndsALiteral() {
        assertThat(SourceLanguage.C.literal("\"\\\n*/?θ1")).isEqualTo("\"\\042\\134\\012\\052/\\077\\316\\2701\"");
        assertThat(SourceLanguage.PYTHON.literal("\"\\\nθ1")).isEqualTo("\"\\u0022\\u005c\\u000a\\u03b81\"");
    }
}
