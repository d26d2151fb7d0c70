package org.costate.data.internal.cells;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NumberTextTest {
    @Test
    void roundsAsTheJdkDoes() {
        Random random = new Random(2);
        for (int trial = 0; trial < 50_000; trial++) {
            BigDecimal number = BigDecimal.valueOf(random.nextLong() >> random.nextInt(63), random.nextInt(60) - 25);
            String text = random.nextBoolean() ? number.toString() : number.toPlainString();
            assertThat(NumberText.parse(text, '.')).isEqualTo(Double.parseDouble(text));
            assertThat(NumberText.parse(text.replace('.', ','), ',')).isEqualTo(Double.parseDouble(text));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "-",
                ".",
                "1e",
                "1e+",
                "1d",
                "1f",
                "0x10",
                "1,23",
                "1,2345",
                "0,123",
                "1234,567",
                "1 23",
                "1,234 567",
                "1.2.3",
                "10²",
                "--1",
                "-1-",
                "1e5.5",
                "12%",
                "Infinity",
                "1,234e3"
            })
    void takesNothingElseForANumber(String text) {
        assertThat(NumberText.parse(text, '.')).isNaN();
    }
}
