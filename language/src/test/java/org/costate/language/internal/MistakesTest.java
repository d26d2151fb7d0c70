package org.costate.language.internal;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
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
            q = 2*q                      | `algebraic q = GUESS`
            at 1: rate = 2               | `rate` is a parameter (line 1), and only a state can be assigned
            at 1: yy = 2                 | did you mean `y`
            at y: y = 2                  | the instant of an event depends on a state
            at t: y = 2                  | depends on t
            at inf: y = 2                | give a finite one
            at 1 y = 2                   | missing
            at 1: y = 0,5                | write `0.5`
            at 1: y' = 2                 | an assignment is written
            at 1: y = 1, y += 2          | twice
            at 0 every 0: y = 1          | more than zero
            at 0 until 3: y = 1          | every
            when y: y = 1                | needs a condition
            when y = 1: y = 2            | compare with `==`
            when y > 1 after -2: y = 1   | zero or more
            when y > 1, soon: y = 1      | no option of an event
            when y > start: y = 1        | `start` stands only
            dose AMT into gut            | only a state can take a dose
            dose AMT into rate           | is a parameter
            dose AMT in y                | `dose AMT into STATE`
            dose AMT into y: lag -1      | the lag of this dose is -1
            dose AMT into y: lag y       | depends on a state
            dose AMT into y: duration 0  | more than zero
            dose A into y: compartment 0 | numbered from 1
            start stedy                  | `start steady`
            start steady with rate = 0   | only inputs and constants
            start steady with y = 0      | `y` is a state
            algebraic z                  | first guess
            algebraic z = 1              | 1 algebraic unknown and 0 algebraic equations
            0 = y - 1                    | 0 algebraic unknowns and 1 algebraic equation
            y + 1 = 2                    | with 0 there
            q = delay(y, 1 - 2)          | the lag of this delay is -1
            q = delay(y, y)              | depends on a state
            q = delay(y)                 | `delay(x, tau)`
            observe q = delay(y', 1)     | cannot be delayed
            y -> z: 1                    | `z` has no initial value
            y -> rate: 1                 | only a state can be a species
            y -> 0: 1                    | leave a side empty
            y -> 2 y: 1                  | `2*A`
            y ->                         | a number, a name
            function f(x) = f(x - 1)     | recursion
            function f(x) = x + oops     | `oops` is not defined
            function f(x, x) = x         | rename one
            f(a, b) = a*b                | `function f(a, b) = ...`
            table g = (1, 0), (1, 2)     | increase
            table g = (1, 0)             | one point
            table g = (1, 0,5), (2, 1)   | two numbers
            table g = (1, y), (2, 0)     | a value of a table depends on a state
            table g = (rate, 1), (9, 0)  | depends on a parameter
            constant c in [0, 1]: per experiment | leave out its range
            observe y: laplace           | `scale s`
            observe y: scale 2           | write `sd`
            observe y: poisson, log      | leave out
            observe y: laplace, poisson  | one kind of noise
            observe y: student 0, scale 1 | more than zero
            parameter p: prior beta(1, 2) | use one of normal
            parameter p: prior normal(1)  | `normal(mean, sd)`
            parameter p: prior normal(1, 0) | positive
            parameter p: prior uniform(2, 1) | lower < upper
            """)
    void eachSlipHasItsLineAndRemedy(String statement, String remedy) {
        assertThatThrownBy(() -> Language.compile(SOUND + statement))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("model:4: ", remedy, "^");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            q = 2*y; at 1: q = 0                             | is a definition
            algebraic z = 1; 0 = z - y; at 1: z = 0          | is an algebraic unknown
            algebraic z = 1; 0 = z - y; observe w = z'       | only a state has a derivative
            algebraic z = 1; 0 = y - 1                       | index is above 1
            algebraic z = 1; 0 = delay(z, 1) - y             | index is above 1
            algebraic z = 1, w = 1; 0 = z - 1; 0 = z - y     | that the others leave open
            constant c = -2; q = delay(y, c)                 | is -2
            constant c: per experiment; q = k[c]             | given per experiment
            constant c = 1; start steady with c = 2; q = k[c] | changed by `start steady`
            start steady; start steady                       | keep one
            z(0) = 1; z -> y: z; 2*z' = 1                    | must stand alone
            q = f(y); function f(i) = k[i]                   | a known constant is needed
            q = f(y); function f(a) = delay(y, a)            | depends on a state
            function f(a) = a; q = f(1, 2)                   | takes 1 argument
            function f(a) = a; q = f                         | give its arguments
            function f(a) = g(a); function g(a) = f(a)       | recursion
            """)
    void aSlipThatSpansStatementsIsShownAtTheLast(String statements, String remedy) {
        String text = SOUND + statements.replace("; ", "\n");
        assertThatThrownBy(() -> Language.compile(text))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("model:" + text.lines().count() + ": ", remedy);
    }

    @Test
    void functionsExpandOnlyWithinTheLimits() {
        String chain = IntStream.range(1, 400)
                .mapToObj(i -> "function f" + i + "(x) = f" + (i - 1) + "(x)\n")
                .collect(Collectors.joining());
        assertThatThrownBy(() -> Language.compile("function f0(x) = x\n" + chain))
                .hasMessageContaining("too deeply");
        assertThatThrownBy(() -> Language.compile("function f[0](x) = " + "x*".repeat(200)
                        + "x\nfunction f[i](x) = f[i-1](f[i-1](x)) for i in 1..60\nobserve y = f[60](t)"))
                .hasMessageContaining("too large");
    }

    @Test
    void severalMistakesAreShownOnceEachWithACaret() {
        assertThatThrownBy(() -> Language.compile("parameter a = (1\nx' = a*b\nx(0) = 2 3\nobserve x"))
                .hasMessageContainingAll("model:1: ", "model:3: ", "\n    x(0) = 2 3\n             ^")
                .hasMessageNotContaining("model:4");
        assertThatThrownBy(() -> Language.compile("q = 1 +* 2\nr = q + oops\nreport s = r"))
                .hasMessageContainingAll("model:1", "model:2", "oops");
    }

    @Test
    void equationsMustBeLinearInTheirDerivativesAndDetermineThem() {
        String states = "\nx(0) = 0\ny(0) = 0";
        assertThatThrownBy(() -> Language.compile("x'*y' = 1\ny' = 1" + states))
                .hasMessageContainingAll("model:1", "linearly");
        assertThatThrownBy(() -> Language.compile("x' + y' = 1\n2*x' + 2*y' = t" + states))
                .hasMessageContaining("do not determine");
        assertThatThrownBy(() -> Language.compile("x' + y' = 1" + states))
                .hasMessageContaining("1 equations for the 2");
        assertThatThrownBy(() -> Language.compile("x' = 1\ny' = 1\nx(0) = 0\ny(1) = 0"))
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
            assertThatThrownBy(() -> Language.compile(text))
                    .isInstanceOf(InputException.class)
                    .hasMessageStartingWith("model:1: ")
                    .message()
                    .hasSizeLessThan(600);
        }
    }
}
