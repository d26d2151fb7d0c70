package org.costate.results.internal.page;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Small helps for writing sentences. */
final class Prose {
    private static final int MOST_NAMED = 5;

    private Prose() {}

    static String number(long number) {
        return String.format(Locale.ROOT, "%,d", number);
    }

    static String count(long number, String noun) {
        String plural = noun.endsWith("x") ? noun + "es" : noun.endsWith("s") ? noun : noun + "s";
        return number(number) + " " + (number == 1 ? noun : plural);
    }

    /** Returns {@code a, b and c}, and counts the rest of a long list. */
    static String list(List<String> names) {
        if (names.size() < 2) {
            return String.join("", names);
        }
        int named = names.size() > MOST_NAMED ? MOST_NAMED - 1 : names.size() - 1;
        return String.join(", ", names.subList(0, named)) + " and "
                + (names.size() > MOST_NAMED ? count(names.size() - named, "other") : names.get(named));
    }

    /** Ends a message with a full stop. Its first word stays as it is, since it may be a name. */
    static String stop(String message) {
        return message.isEmpty() || message.endsWith(".") ? message : message + ".";
    }

    /** Returns at most so many items, evenly spaced from the first to the last. */
    static <T> List<T> spread(List<T> items, int most) {
        return items.size() <= most
                ? items
                : IntStream.range(0, most)
                        .mapToObj(i -> items.get((int) ((items.size() - 1L) * i / Math.max(1, most - 1))))
                        .toList();
    }
}
