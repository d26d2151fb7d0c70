package org.costate.results.internal.text;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DigitsTest {
    @ParameterizedTest
    @CsvSource({
        "11.84673838, 0.3264, 11.85, 0.33",
        "6508786.96, 15599.99, 6.509e6, 0.016e6",
        "0.002203923, 5.2775e-6, 0.0022039, 0.0000053",
        "5.925848e-5, 5.07e-7, 5.926e-5, 0.051e-5",
        "-2523.5058, 297.15, -2520, 300",
        "1.23456, 0.0996, 1.23, 0.10",
        "0.001, 2, 0.0, 2.0",
        "3.00000000000001, 1e-15, 3, 1e-15",
        "0.123456789, NaN, 0.123457, -"
    })
    void digitsMatchTheUncertainty(double value, double error, String valueText, String errorText) {
        assertThat(Digits.matching(value, value, error)).isEqualTo(valueText);
        assertThat(Digits.matching(error, value, error)).isEqualTo(errorText);
    }
}
