package org.costate.cli.manual;

import java.util.Arrays;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A command that the manual shows in a {@code console} block, with the output under it, or a block of Java, whose output
 * follows {@code // Prints}. In an output, {@code ...} stands for any text, and numbers may differ in their last digits.
 */
record Transcript(String language, String command, String output) {
    private static final Pattern BLOCK = Pattern.compile("(?ms)^```(\\w*)\\n(.*?)^```$");
    private static final Pattern NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?(e-?\\d+)?");

    /** Numbers below this are rounding, such as the last step of a fit. */
    private static final double NOISE = 1e-6;

    /** Returns the page's blocks, each with its language as group 1 and its text as group 2. */
    static Stream<MatchResult> blocks(String page) {
        return BLOCK.matcher(page).results();
    }

    static List<String> blocks(String page, String language) {
        return blocks(page)
                .filter(block -> block.group(1).equals(language))
                .map(block -> block.group(2))
                .toList();
    }

    static List<Transcript> in(String page) {
        return blocks(page)
                .flatMap(block -> switch (block.group(1)) {
                    case "console" ->
                        Arrays.stream(block.group(2).replace("\\\n", " ").split("(?m)^\\$ "))
                                .skip(1)
                                .map(text -> of("console", text.split("\n", 2)));
                    case "java" -> Stream.of(of("java", block.group(2).split("// Prints", 2)));
                    default -> Stream.empty();
                })
                .toList();
    }

    private static Transcript of(String language, String[] parts) {
        return new Transcript(language, parts[0], parts.length > 1 ? parts[1].strip() : "");
    }

    boolean agreesWith(String printed) {
        List<String> lines = lines(printed);
        return output.isEmpty() || matches(lines(output), lines);
    }

    private static List<String> lines(String text) {
        return text.lines()
                .map(line -> line.strip().replaceAll(" +", " "))
                .filter(line -> !line.isEmpty())
                .toList();
    }

    private static boolean matches(List<String> shown, List<String> printed) {
        if (shown.isEmpty()) {
            return printed.isEmpty();
        }
        List<String> rest = shown.subList(1, shown.size());
        if (shown.get(0).equals("...")) {
            return IntStream.rangeClosed(0, printed.size())
                    .anyMatch(skipped -> matches(rest, printed.subList(skipped, printed.size())));
        }
        return !printed.isEmpty()
                && isSame(shown.get(0), printed.get(0))
                && matches(rest, printed.subList(1, printed.size()));
    }

    private static boolean isSame(String shown, String printed) {
        String pattern = Arrays.stream(shown.split("\\.\\.\\.", -1))
                .map(piece -> Arrays.stream(NUMBER.split(piece, -1))
                        .map(Pattern::quote)
                        .collect(Collectors.joining("(-?[0-9.]+(?:e-?\\d+)?)")))
                .collect(Collectors.joining(".*"));
        Matcher found = Pattern.compile(pattern).matcher(printed);
        List<Double> numbers = NUMBER.matcher(shown)
                .results()
                .map(number -> Double.valueOf(number.group()))
                .toList();
        return shown.equals(printed)
                || (found.matches()
                        && IntStream.range(0, numbers.size())
                                .allMatch(i -> isClose(numbers.get(i), Double.parseDouble(found.group(i + 1)))));
    }

    private static boolean isClose(double shown, double printed) {
        double size = Math.max(Math.abs(shown), Math.abs(printed));
        return size < NOISE || Math.abs(shown - printed) <= 1e-4 * size;
    }
}
