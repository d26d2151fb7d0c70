package org.costate.thermal.internal;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.costate.core.InputException;
import org.costate.core.internal.table.Headers;
import org.costate.core.internal.table.Series;
import org.costate.core.internal.text.Excerpts;
import org.costate.core.internal.text.Numbers;

/** A unit in which a column may come: value × factor + offset is in s, °C, W or W/m². */
public enum Unit {
    SECOND(Kind.TIME, "s", 1, 0, "s|secs?|seconds?"),
    MILLISECOND(Kind.TIME, "ms", 1e-3, 0, "ms|msecs?|milliseconds?"),
    MINUTE(Kind.TIME, "min", 60, 0, "mins?|minutes?"),
    HOUR(Kind.TIME, "h", 3600, 0, "h|hrs?|hours?"),
    DAY(Kind.TIME, "d", 86_400, 0, "d|days?"),
    CELSIUS(Kind.TEMPERATURE, "degC", 1, 0, "(deg(rees?)?|o)?c(elsius)?"),
    KELVIN(Kind.TEMPERATURE, "K", 1, -273.15, "(deg)?k(elvin)?"),
    FAHRENHEIT(Kind.TEMPERATURE, "degF", 1 / 1.8, -32 / 1.8, "(deg(rees?)?|o)?f(ahrenheit)?"),
    /** Only differences of temperature matter, so where no header tells the two apart, either will do. */
    CELSIUS_OR_KELVIN(Kind.TEMPERATURE, "degC or K", 1, 0, "degcork"),
    WATT(Kind.POWER, "W", 1, 0, "w|watts?|j/s"),
    MILLIWATT(Kind.POWER, "mW", 1e-3, 0, "(?-i:mW)"),
    KILOWATT(Kind.POWER, "kW", 1e3, 0, "kw|kilowatts?|kwh/h"),
    MEGAWATT(Kind.POWER, "MW", 1e6, 0, "(?-i:MW)"),
    BTU_AN_HOUR(Kind.POWER, "Btu/h", 0.29307107, 0, "btu/hr?|btuh"),
    KILO_BTU_AN_HOUR(Kind.POWER, "kBtu/h", 293.07107, 0, "kbtu/hr?"),
    WATT_A_SQUARE_METRE(Kind.IRRADIANCE, "W/m2", 1, 0, "w/?m-?2"),
    KILOWATT_A_SQUARE_METRE(Kind.IRRADIANCE, "kW/m2", 1e3, 0, "kw/?m-?2");

    private static final Pattern ENERGY = Pattern.compile("(?i)([kmg]?(wh|j|btu)|therms?)(/c?m2)?");

    /** A bare last word is taken for a unit only where it can hardly be anything else: T_w is a wall's temperature. */
    private static final Pattern LAST_WORD = Pattern.compile(
            "(?i)[ _](kwh?|mwh|wh|(?-i:MW|W)|k?w/?_?m[2²]|deg_?[cf]|°[cf]|hours?|minutes?|days?|min|(?-i:h))$");

    enum Kind {
        TIME,
        TEMPERATURE,
        POWER,
        IRRADIANCE
    }

    private final Kind kind;
    private final String symbol;
    private final double factor;
    private final double offset;
    private final String spellings;

    Unit(Kind kind, String symbol, double factor, double offset, String spellings) {
        this.kind = kind;
        this.symbol = symbol;
        this.factor = factor;
        this.offset = offset;
        this.spellings = spellings;
    }

    /** Returns what a header gives as its unit, or empty text. */
    static String textIn(String header) {
        String whole = header.strip();
        String brackets = whole.substring(Headers.withoutUnit(whole).length()).strip();
        if (!brackets.isEmpty()) {
            int open =
                    Math.max(brackets.lastIndexOf('('), Math.max(brackets.lastIndexOf('['), brackets.lastIndexOf('{')));
            return brackets.substring(open + 1).replaceAll("[)\\]}]", "");
        }
        Matcher word = LAST_WORD.matcher(" " + whole);
        return word.find() ? word.group(1) : "";
    }

    /** Returns the unit that a header states, if it is a known one. */
    public static Optional<Unit> in(String header) {
        return parse(textIn(header));
    }

    public static Optional<Unit> parse(String text) {
        String plain = plain(text);
        return Arrays.stream(values())
                .filter(unit -> plain.matches("(?i)" + unit.spellings))
                .findFirst();
    }

    static boolean isEnergy(String text) {
        return ENERGY.matcher(plain(text)).matches();
    }

    private static String plain(String text) {
        return Normalizer.normalize(text, Normalizer.Form.NFKC)
                .replace('−', '-')
                .replaceAll("[\\s°^._*·\\p{M}]", "");
    }

    static String choices(Set<Kind> kinds) {
        return Arrays.stream(values())
                .filter(unit -> kinds.contains(unit.kind) && unit != CELSIUS_OR_KELVIN)
                .map(Unit::toString)
                .collect(Collectors.joining(", "));
    }

    Kind kind() {
        return kind;
    }

    double factor() {
        return factor;
    }

    /** Tells whether numbers in another unit of this kind would be misread as being in this one. */
    public boolean conflictsWith(Unit other) {
        return (kind == other.kind || (isHeat() && other.isHeat()))
                && this != other
                && (this != CELSIUS_OR_KELVIN || other == FAHRENHEIT);
    }

    private boolean isHeat() {
        return kind == Kind.POWER || kind == Kind.IRRADIANCE;
    }

    double toBase(double value) {
        return value * factor + offset;
    }

    /** Returns the formula of a value in the base unit. */
    String toBase(String formula) {
        return switch (this) {
            case KELVIN -> "(" + formula + " - 273.15)";
            case FAHRENHEIT -> "(" + formula + " - 32)/1.8";
            default -> factor == 1 ? formula : Numbers.exact(factor) + "*" + formula;
        };
    }

    /** Returns the formula of a temperature in this unit. */
    String fromCelsius(String formula) {
        return switch (this) {
            case KELVIN -> formula + " + 273.15";
            case FAHRENHEIT -> "1.8*" + formula + " + 32";
            default -> formula;
        };
    }

    /** Refuses an input whose header names another unit: a fitted model converts from this one, and from no other. */
    public void requireAsFitted(Series input) {
        Optional<Unit> stated = in(input.header()).filter(this::conflictsWith);
        if (stated.isPresent()) {
            throw new InputException(input.file() + ": " + Excerpts.quote(input.header()) + " is in " + stated.get()
                    + ", but the fit took " + input.name() + " in " + this + "; convert the column");
        }
    }

    @Override
    public String toString() {
        return symbol;
    }
}
