package org.costate.symbolic;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.costate.core.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MistakesTest {
    private static final String SOUND = "parameter rate = 1, k[1..3] = 2\ny' = -rate*k[1]*y\ny(0) = 1\n";

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            q = rat*y                    | did you mean `rate`
            q = 2 y                      | a product is written with `*`
            q = 2y                       | a product is written with `*`
            q = rate(y + 1)              | write a product with `*`
            q = 0,5*y                    | write `0.5`
            q = max(y, 0,5)              | write `0.5`
            parameter p = 0,5            | write `0.5`
            parameter p in [0,5, 2]      | write `0.5`
            q = q + 1                    | circular: q -> q
            z' = 1                       | `z` has no initial value
            z(0) = 1                     | no state equation
            parameter p = 3 in [0, 1]    | outside its bounds
            parameter p in [2, 1]        | lower one first
            parameter p = -1: log        | positive start
            q = k[4]                     | runs from k[1] to k[3]
            q = k                        | an index is missing
            q = k[1.5]                   | whole number
            q = k[rate]                  | an index or a range depends on a parameter
            constant rate = 2            | defined twice
            y' = 2                       | one too many
            q = (1 + y                   | never closed
            q = ln(y)                    | `log`
            q = exp(y, 2)                | takes 1 argument
            q = if(y, 1, 2)              | needs a condition
            q = if(y = 1, 1, 2)          | should stand
            q = 1e999                    | beyond the range
            y'' = 1                      | add a state
            paramter p = 1               | did you mean `parameter`
            observe y: sdev 1            | no option of an observation
            observe y: within y          | `within` depends on a state
            report r = y                 | a report depends on a state
            constant c = rate            | a constant depends on a parameter
            q = first(w)                 | neither
            time in weeks                | s, min, h or d
            constant t = 1               | reserved
            f(t) = t^2                   | takes no argument
            parameter p[1..1e9]          | more than 250000
            """)
    void eachSlipHasItsLineAndRemedy(String statement, String remedy) {
        assertThatThrownBy(() -> Formulas.compile(SOUND + statement))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("model:4: ", remedy, "^");
    }

    @Test
    void severalMistakesAreShownOnceEachWithACaret() {
        assertThatThrownBy(() -> Formulas.compile("parameter a = (1\nx' = a*b\nx(0) = 2 3\nobserve x"))
                .hasMessageContainingAll("model:1: ", "model:3: ", "\n    x(0) = 2 3\n             ^")
                .hasMessageNotContaining("model:4");
        assertThatThrownBy(() -> Formulas.compile("q = 1 +* 2\nr = q + oops\nreport s = r"))
                .hasMessageContainingAll("model:1", "model:2", "oops");
    }

    @Test
    void equationsMustBeLinearInTheirDerivativesAndDetermineThem() {
        String states = "\nx(0) = 0\ny(0) = 0";
        assertThatThrownBy(() -> Formulas.compile("x'*y' = 1\ny' = 1" + states))
                .hasMessageContainingAll("model:1", "linearly");
        assertThatThrownBy(() -> Formulas.compile("x' + y' = 1\n2*x' + 2*y' = t" + states))
                .hasMessageContaining("do not determine");
        assertThatThrownBy(() -> Formulas.compile("x' + y' = 1" + states))
                .hasMessageContaining("1 equations for the 2");
        assertThatThrownBy(() -> Formulas.compile("x' = 1\ny' = 1\nx(0) = 0\ny(1) = 0"))
                .hasMessageContainingAll("model:4", "same instant");
    }

    @Test
    void absurdSizesAreRefusedInShortMessages() {
        for (String text : List.of(
                "q = " + "(".repeat(100_000) + "1" + ")".repeat(100_000),
                "q = " + "-".repeat(100_000) + "1",
                "q = " + "2^".repeat(100_000) + "1",
                "parameter A[1..1000, 1..1000]",
                "report q = sum(sum(sum(i for i in 1..9999) for j in 1..9999) for k in 1..9999)")) {
            assertThatThrownBy(() -> Formulas.compile(text))
                    .isInstanceOf(InputException.class)
                    .hasMessageStartingWith("model:1: ")
                    .message()
                    .hasSizeLessThan(600);
        }
    }
}
