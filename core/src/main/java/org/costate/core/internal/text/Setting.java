package org.costate.core.internal.text;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * Something that a user can change, as a message names it: {@code "give " + Setting.ZONE} or {@code "give " +
 * Setting.ZONE.to("Europe/Paris")}. A Java program reads the method to call. The command installs its own {@link
 * Wording} before it does anything else, so its user reads the option to give. Since the words are chosen as the
 * message is built, nothing is ever replaced in a finished message, which may quote a user's own text.
 *
 * <p>Do not keep the words in a static field, which might be filled before the wording is installed.
 */
public enum Setting {
    // Reading files
    CLOCK("ReadOptions.withClock", "(Clock.%S)"),
    COMMENT("ReadOptions.withCommentMarks", "(\"%s\")"),
    COMMENT_NONE("ReadOptions.withCommentMarks()"),
    DATE_ORDER("ReadOptions.withDateOrder", "(DateOrder.%S)"),
    DECIMAL("ReadOptions.withDecimalMark"),
    DECIMAL_COMMA("ReadOptions.withDecimalMark(',')"),
    DECIMAL_POINT("ReadOptions.withDecimalMark('.')"),
    ENCODING("ReadOptions.withEncoding", "(Charset.forName(\"%s\"))"),
    HEADER_LINE("ReadOptions.withHeaderLine"),
    MISSING("ReadOptions.withMissing", "(\"%s\")"),
    SEPARATOR("ReadOptions.withSeparator"),
    SHEET("ReadOptions.withSheet", "(\"%s\")"),
    YEAR("ReadOptions.withYear"),
    ZONE("ReadOptions.withZone", "(ZoneId.of(\"%s\"))"),

    // Choosing data
    COLUMN("Dataset.withColumn", "(\"%s\", \"%s\")"),
    DERIVE("Dataset.withDerived", "(\"%s\", \"%s\")"),
    EXPERIMENT("entry in Dataset.ofExperiments"),
    FROM("Dataset.from", "(\"%s\")"),
    GROUP("Dataset.groupedBy", "(\"%s\")"),
    LONG("Dataset.withLongTable", "(\"%s\", \"%s\")"),
    RESAMPLE("Dataset.resampled"),
    SAMPLE_PERIOD("Dataset.withSamplePeriod"),
    TO("Dataset.to", "(\"%s\")"),

    // Running a model
    ABSOLUTE_TOLERANCE("Stepping.withAbsoluteTolerance"),
    EVERY("spacing of the instants"),
    FORECAST_START("SavedFit.withStart", "(Forecast.Start.%S)"),
    RECENT("SavedFit.updatedWith"),
    WARM_UP("warmUp"),
    AHEAD("ahead"),
    MEMORY("Stepping.withMemoryBudget"),
    SCHEME("Stepping.of", "(Scheme.%S)"),
    STEP("Stepping.withStep"),
    TIMES("the times to simulate at"),
    TOLERANCE("Stepping.withTolerance"),
    UNTIL("end time"),

    // Stating a problem
    FIX("withFixed", "(\"%s\")"),
    HOLDOUT("Problem.withHoldout"),
    LOSS("Problem.withLoss", "(Loss.%s())"),
    LOSS_SCALE("Loss.withScale"),
    SET("Model.withValue", "(\"%s\", %s)"),
    VALUES("Problem.withStarts"),

    // Solving it
    DESCENT_STEP("GradientDescent.withFixedStep"),
    EVOLUTION_CLASSIC("Evolution.classic()"),
    MAX_ITERATIONS("Control.withIterationLimit"),
    METHOD("Solver"),
    METHOD_HYBRID("the Hybrid solver"),
    METHOD_QUASILINEAR("the Quasilinearization solver"),
    PARENTS("Evolution.withParents"),
    RELATIVE_GRADIENT("LevenbergMarquardt.withRelativeGradientStop"),
    SPREAD("Evolution.withSpread"),
    STARTS("Multistart's starts"),
    TARGET_COST("Evolution.withTargetCost"),
    THREADS("withThreads"),
    TIME_LIMIT("Control.withTimeLimit"),

    // What writes a file that is read again
    SAVE_DRAWS("SavedDraws.write"),
    SAVE_FIT("SavedFit.write"),

    // Exports
    AT("StateMatrices.of", "(model, Map.of(\"%s\", %s))"),
    EXPORT_PERIOD("StateMatrices.withSamplePeriod"),

    // Sampling
    ACCEPTANCE("Sampler.withAcceptance"),
    CHAINS("Sampler.withChains"),
    DRAWS("Sampler.withDraws"),
    MODE_STARTS("Sampler.withStarts"),
    SAMPLER_WARM_UP("Sampler.withWarmUp"),

    // An outside program
    JOBS("ExternalProgram.withJobs"),
    JOURNAL("ExternalProgram.withJournal"),
    RESULT("ExternalProgram.withResult"),
    RUN_LIMIT("ExternalProgram.withRunLimit"),
    TEMPLATE("ExternalProgram.withTemplate"),

    // Guaranteed results
    OUTLIERS("Sivia.withOutliers"),
    PRECISION("Precision"),

    // Buildings
    COMPARISON_HOLDOUT("Comparison.of"),
    HOLD("ThermalOptions.withHold", "(\"%s\")"),
    INITIAL("ThermalOptions.withInitial", "(Initial.%S)"),
    STOCHASTIC("ThermalOptions.withStochastic(true)"),
    UNIT("ThermalOptions.withUnit", "(\"%s\", \"%s\")"),
    WITHOUT("ThermalOptions.without", "(\"%s\")");

    /** How one kind of user gives a setting. */
    @FunctionalInterface
    public interface Wording {
        /** Returns the words for a setting with these values, or its bare name if there are none. */
        String of(Setting setting, List<String> values);
    }

    private static volatile Wording wording = Setting::inJava;

    private final String javaName;
    private final String javaArguments;

    Setting(String javaName) {
        this(javaName, "(%s)");
    }

    Setting(String javaName, String javaArguments) {
        this.javaName = javaName;
        this.javaArguments = javaArguments;
    }

    /** Words all later messages of this process for another kind of user. Only a main program may call this. */
    public static void install(Wording newWording) {
        wording = newWording;
    }

    /** Returns the words that give this setting a value, or a name and its value. */
    public String to(Object... values) {
        return wording.of(this, Arrays.stream(values).map(String::valueOf).toList());
    }

    /** Returns the bare name of this setting, as the reader of a message knows it. */
    @Override
    public String toString() {
        return to();
    }

    private String inJava(List<String> values) {
        return values.isEmpty() ? javaName : javaName + String.format(Locale.ROOT, javaArguments, values.toArray());
    }
}
