package org.costate.data.internal;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a row that sums up a table may hold, by the labels that people and programs give it. */
enum Statistic {
    SUM("total totals sum sums subtotal grandtotal summe gesamt gesamtergebnis zwischensumme somme soustotal"
            + " totalgénéral suma totale somma totaal summa"),
    MEAN("mean means average averages avg ave grandmean overallmean mittelwert mittel durchschnitt moyenne"
            + " promedio gemiddelde medel"),
    MIN("min minimum minimo mínimo lowest"),
    MAX("max maximum massimo máximo highest"),
    MEDIAN("median médiane mediana mediaan"),
    RANGE("range spannweite étendue"),
    COUNT("n count anzahl"),
    DEVIATION("sd std stdev stddev stdevs stdevp standarddeviation stddeviation stabw standardabweichung écarttype"),
    OTHER("se sem stderr stderror standarderror cv rsd var variance varianz iqr mode skewness kurtosis geomean"
            + " media média");

    private static final int LONGEST = 40;
    private static final Map<String, Statistic> BY_LABEL = new HashMap<>();

    static {
        for (Statistic statistic : values()) {
            Arrays.stream(statistic.labels.split(" ")).forEach(label -> BY_LABEL.put(label, statistic));
        }
    }

    private final String labels;

    Statistic(String labels) {
        this.labels = labels;
    }

    /** Returns what a label such as {@code Std. Dev.}, {@code Mean ± SD} or {@code Mean (n=8):} names, or null. */
    static @Nullable Statistic named(String label) {
        StringBuilder letters = new StringBuilder();
        for (int i = 0; i < label.length() && !startsRemark(label, i); i++) {
            char character = label.charAt(i);
            if (i == LONGEST || Character.isDigit(character)) {
                return null;
            }
            if (Character.isLetter(character)) {
                letters.append(character);
            }
        }
        return BY_LABEL.get(letters.toString().toLowerCase(Locale.ROOT));
    }

    private static boolean startsRemark(String label, int at) {
        char character = label.charAt(at);
        return character == '(' || character == '±' || label.startsWith("+/-", at) || label.startsWith("+-", at);
    }

    /** Tells whether the label is so rarely that of a measurement that it needs no other evidence. */
    boolean isPlain() {
        return this == SUM || this == MEAN;
    }

    /** Returns the statistic of at least two ascending values, or NaN if its definition varies. */
    double of(double[] sorted) {
        int count = sorted.length;
        double mean = Arrays.stream(sorted).sum() / count;
        return switch (this) {
            case SUM -> mean * count;
            case MEAN -> mean;
            case MIN -> sorted[0];
            case MAX -> sorted[count - 1];
            case MEDIAN -> (sorted[(count - 1) / 2] + sorted[count / 2]) / 2;
            case RANGE -> sorted[count - 1] - sorted[0];
            case COUNT -> count;
            case DEVIATION ->
                Math.sqrt(Arrays.stream(sorted)
                                .map(value -> (value - mean) * (value - mean))
                                .sum()
                        / (count - 1));
            case OTHER -> Double.NaN;
        };
    }
}
