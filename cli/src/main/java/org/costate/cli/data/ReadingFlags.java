package org.costate.cli.data;

import java.nio.charset.Charset;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.costate.cli.common.Listed;
import org.costate.cli.common.Listed.Under;
import org.costate.core.InputException;
import org.costate.core.internal.text.Excerpts;
import org.costate.core.internal.text.Spelling;
import org.costate.data.ReadOptions;
import org.costate.data.ReadOptions.DateOrder;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say what a data file does not say about itself. */
@Listed(Under.READING)
final class ReadingFlags {
    @Option(names = "--zone", paramLabel = "ZONE", description = "The time zone of local dates: Europe/Paris, +01:00.")
    private @Nullable String zone;

    @Option(names = "--sheet", paramLabel = "SHEET", description = "The sheet of a workbook, by name or number.")
    private @Nullable String sheet;

    @Option(names = "--missing", paramLabel = "MARK", description = "A mark for no value, such as -999. Repeatable.")
    private List<String> missing = new ArrayList<>();

    @Option(names = "--date-order", paramLabel = "ORDER", description = "dmy, mdy or ymd, where dates do not show it.")
    private @Nullable String dateOrder;

    @Option(names = "--decimal", paramLabel = "MARK", description = "point or comma, where numbers do not show it.")
    private @Nullable String decimal;

    @Option(names = "--separator", paramLabel = "MARK", description = "comma, semicolon, tab, blank or a character.")
    private @Nullable String separator;

    @Option(names = "--encoding", paramLabel = "NAME", description = "The data's encoding, such as windows-1251.")
    private @Nullable String encoding;

    @Option(names = "--header-line", paramLabel = "N", description = "The line of the header, or 0 for none.")
    private @Nullable Integer headerLine;

    @Option(names = "--comment", paramLabel = "MARK", description = "What begins a comment, or none. Repeatable.")
    private List<String> commentMarks = new ArrayList<>();

    @Option(names = "--clock", paramLabel = "FORM", description = "hm or ms: whether 1:30 has hours or seconds.")
    private @Nullable String clock;

    @Option(names = "--year", paramLabel = "YEAR", description = "The first row's year, where dates have none.")
    private @Nullable Integer year;

    ReadOptions options() {
        ReadOptions options = ReadOptions.defaults();
        for (String marks : missing) {
            options = options.withMissing(split(marks));
        }
        if (!commentMarks.isEmpty()) {
            options = options.withCommentMarks(
                    commentMarks.stream().filter(mark -> !mark.equals("none")).toArray(String[]::new));
        }
        options = clock == null ? options : options.withClock(clock(clock));
        options = year == null ? options : options.withYear(year);
        options = zone == null ? options : options.withZone(zone(zone));
        options = sheet == null ? options : options.withSheet(sheet);
        options = dateOrder == null ? options : options.withDateOrder(order(dateOrder));
        options = decimal == null ? options : options.withDecimalMark(mark("--decimal", decimal, "point or comma"));
        options = encoding == null ? options : options.withEncoding(charset(encoding));
        options = headerLine == null ? options : options.withHeaderLine(headerLine);
        return separator == null
                ? options
                : options.withSeparator(mark("--separator", separator, "comma, semicolon, tab, blank or a character"));
    }

    /** -999,-9999 is a list, and -999,9 is one number with a decimal comma. */
    private static String[] split(String marks) {
        return marks.matches("[-+\u2212]?\\d+,\\d{1,2}") ? new String[] {marks} : marks.split(",", -1);
    }

    private static ZoneId zone(String name) {
        try {
            return ZoneId.of(name.strip().replaceFirst("^([-+])(\\d:)", "$10$2"));
        } catch (DateTimeException unknown) {
            List<String> zones = ZoneId.getAvailableZoneIds().stream().sorted().toList();
            String city = "/" + name.strip().replace(' ', '_').toLowerCase(Locale.ROOT);
            String hint = zones.stream()
                    .filter(known -> ("/" + known.toLowerCase(Locale.ROOT)).endsWith(city))
                    .findFirst()
                    .or(() -> Spelling.nearest(name, zones))
                    .map(near -> "Did you mean " + near + "?")
                    .orElse("Give a name such as Europe/Paris, or an offset such as +01:00.");
            throw new InputException("--zone " + Excerpts.quote(name) + " is no time zone. " + hint, unknown);
        }
    }

    private static DateOrder order(String name) {
        return switch (name.toLowerCase(Locale.ROOT)) {
            case "dmy", "day-first" -> DateOrder.DMY;
            case "mdy", "month-first" -> DateOrder.MDY;
            case "ymd", "year-first" -> DateOrder.YMD;
            default ->
                throw new InputException("--date-order takes dmy, mdy or ymd, not " + Excerpts.quote(name) + ".");
        };
    }

    private static ReadOptions.Clock clock(String name) {
        return switch (name.toLowerCase(Locale.ROOT)) {
            case "hm", "h:mm", "hh:mm" -> ReadOptions.Clock.HM;
            case "ms", "m:ss", "mm:ss" -> ReadOptions.Clock.MS;
            default -> throw new InputException("--clock takes hm or ms, not " + Excerpts.quote(name) + ".");
        };
    }

    private static char mark(String option, String name, String choices) {
        return switch (name.toLowerCase(Locale.ROOT)) {
            case "point", "dot" -> '.';
            case "comma" -> ',';
            case "semicolon" -> ';';
            case "tab", "\\t" -> '\t';
            case "blank", "blanks", "space" -> ' ';
            default -> {
                if (name.length() != 1) {
                    throw new InputException(option + " takes " + choices + ", not " + Excerpts.quote(name) + ".");
                }
                yield name.charAt(0);
            }
        };
    }

    private static Charset charset(String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException unknown) {
            throw new InputException(
                    "--encoding " + Excerpts.quote(name) + " is unknown. Give a name such as utf-8 or windows-1251.",
                    unknown);
        }
    }
}
