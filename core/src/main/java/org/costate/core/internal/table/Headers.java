package org.costate.core.internal.table;

import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;

/** What a header says, apart from how it is typed. */
public final class Headers {
    private static final Set<String> TIMES = Set.of(
            "time",
            "times",
            "elapsed",
            "elapsedtime",
            "timeelapsed",
            "zeit",
            "temps",
            "tiempo",
            "tijd",
            "tid",
            "tempo",
            "czas");
    private static final Set<String> STAMPS =
            Set.of("timestamp", "zeitstempel", "horodatage", "horodate", "utc", "localtime", "uhrzeit");
    private static final Set<String> DATES =
            Set.of("date", "dates", "datetime", "dateandtime", "datum", "datumzeit", "dateheure", "fecha", "fechahora");
    private static final Set<String> UNITS = Set.of(
            "year", "years", "month", "months", "week", "weeks", "day", "days", "hour", "hours", "minute", "minutes",
            "second", "seconds");
    private static final Set<String> SUFFIXES = Set.of("s", "sec", "ms", "min", "h", "hr", "hrs", "d", "utc", "local");
    private static final Set<String> COUNTERS = Set.of(
            "",
            "no",
            "nr",
            "id",
            "index",
            "row",
            "rownames",
            "record",
            "obs",
            "sample",
            "unnamed0",
            "1",
            "subject",
            "patient",
            "run",
            "batch",
            "group",
            "experiment",
            "replicate");

    private static final Map<String, Double> SECONDS = secondsByUnit();

    /** The rank of a header that does not name the time. */
    public static final int NO_TIME = 4;

    private Headers() {}

    /** Returns a header without a unit in brackets at its end. Integers in brackets are an index, and stay. */
    public static String withoutUnit(String header) {
        // Keyboards for Chinese and Japanese type brackets of full width.
        String name = header.strip()
                .replace('（', '(')
                .replace('）', ')')
                .replace('［', '[')
                .replace('］', ']');
        int open = openingBracket(name);
        while (open > 0 && !isIndex(name.substring(open + 1, name.length() - 1))) {
            name = name.substring(0, open).strip();
            open = openingBracket(name);
        }
        return name;
    }

    private static int openingBracket(String name) {
        int depth = 0;
        for (int i = name.length() - 1; i >= 0; i--) {
            depth += ")]}".indexOf(name.charAt(i)) >= 0 ? 1 : 0;
            if (depth == 0) {
                break;
            }
            if ("([{".indexOf(name.charAt(i)) >= 0 && --depth == 0) {
                return i;
            }
        }
        return -1;
    }

    private static boolean isIndex(String text) {
        boolean digit = false;
        for (int i = 0; i < text.length(); i++) {
            char character = text.charAt(i);
            digit |= Character.isDigit(character);
            if (!Character.isDigit(character) && ", -".indexOf(character) < 0) {
                return false;
            }
        }
        return digit;
    }

    /** Returns a header without its unit, its spaces and its underscores, and with any index in square brackets. */
    static String bare(String header) {
        String name = withoutUnit(header);
        // Only ASCII takes one byte for each character, and it needs no normalizing.
        if (name.getBytes(StandardCharsets.UTF_8).length != name.length()) {
            name = Normalizer.normalize(name, Normalizer.Form.NFKC);
        }
        return name.replace(" ", "").replace("_", "").replace('(', '[').replace(')', ']');
    }

    /** Returns {@link #bare} in lower case. */
    public static String folded(String header) {
        return bare(header).toLowerCase(Locale.ROOT);
    }

    /** Returns the letters and digits of a header without its unit, in lower case. */
    public static String letters(String header) {
        StringBuilder kept = new StringBuilder();
        for (char character : withoutUnit(header).toLowerCase(Locale.ROOT).toCharArray()) {
            if (Character.isLetterOrDigit(character)) {
                kept.append(character);
            }
        }
        return kept.toString();
    }

    /** Returns how surely a header names the time: 0 for {@code t}, up to {@link #NO_TIME}. */
    public static int timeRank(String header) {
        String name = withoutUnit(header);
        int cut = Math.max(Math.max(name.lastIndexOf('_'), name.lastIndexOf(' ')), name.lastIndexOf('/'));
        String suffix = letters(name.substring(cut + 1));
        boolean suffixed = cut > 0 && (SUFFIXES.contains(suffix) || UNITS.contains(suffix));
        String stem = suffixed ? name.substring(0, cut).strip() : name;
        // t_s and t_h are as often temperatures as times.
        if (stem.equals("t") && !name.contains("_")) {
            return 0;
        }
        String word = letters(stem);
        if (TIMES.contains(word)) {
            return 1;
        }
        if (STAMPS.contains(word)) {
            return 2;
        }
        return DATES.contains(word) ? 3 : NO_TIME;
    }

    /** Returns the seconds in the unit of time that a header names, as in Time (min), t_s or Hours. */
    public static OptionalDouble timeUnit(String header) {
        List<String> words = List.of(header.toLowerCase(Locale.ROOT).split("[^\\p{L}:]+"));
        boolean alone = words.size() == 1;
        for (String word : words) {
            Double seconds = SECONDS.get(word.length() > 3 ? word.replaceFirst("s$", "") : word);
            if (seconds != null && !(alone && word.length() == 1)) {
                return OptionalDouble.of(seconds);
            }
        }
        return OptionalDouble.empty();
    }

    private static Map<String, Double> secondsByUnit() {
        Map<String, Double> seconds = new HashMap<>();
        Map.of(
                        "ns nanosecond", 1e-9,
                        "us µs μs microsecond", 1e-6,
                        "ms msec millisecond milli", 1e-3,
                        "s sec second sek sekunden seconde segundo", 1.0,
                        "min minute minuten minuto", 60.0,
                        "h hr hrs hour std stunden heure hora", 3600.0,
                        "d day tag tage jour día dia", 86_400.0,
                        "wk week", 604_800.0,
                        "month", 2_629_800.0,
                        "yr yrs year", 31_557_600.0)
                .forEach((names, length) -> List.of(names.split(" ")).forEach(name -> seconds.put(name, length)));
        return seconds;
    }

    /** Tells whether a header says that its cells are dates. */
    public static boolean namesDate(String header) {
        return timeRank(header) == 3;
    }

    /** Tells whether a header is a unit of time, such as Year or hours. */
    public static boolean namesTimeUnit(String header) {
        return UNITS.contains(letters(header));
    }

    /** Tells whether a header is one that programs give to their row numbers, or people to their runs. */
    public static boolean namesCounter(String header) {
        return header.equals("X") || COUNTERS.contains(letters(header));
    }
}
