package org.costate.results.internal.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.costate.core.InputException;
import org.costate.core.StepCounts;
import org.costate.core.Warning;
import org.costate.core.internal.text.Numbers;
import org.costate.core.internal.text.Setting;
import org.costate.core.internal.text.TextFiles;
import org.jspecify.annotations.Nullable;

/**
 * A JSON object under construction. Its values are other objects, maps, iterables, {@code double[]}, optionals, numbers,
 * booleans and null; anything else is written as its text. A number that is not finite is written as null.
 */
public final class Json {
    private static final JsonFactory FACTORY = new JsonFactory().disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET);

    private final Map<String, @Nullable Object> members = new LinkedHashMap<>();

    private Json() {}

    public static Json object() {
        return new Json();
    }

    /** Adds a member, and returns this object. */
    public Json with(String name, @Nullable Object value) {
        members.put(name, value);
        return this;
    }

    /** Returns the work of stepping a model. */
    public static Json counts(StepCounts counts) {
        return object().with("steps", counts.steps())
                .with("rejections", counts.rejections())
                .with("jacobians", counts.jacobians())
                .with("factorizations", counts.factorizations());
    }

    /** Returns warnings in the form that every command gives them. */
    public static List<Json> warnings(List<Warning> warnings) {
        return warnings.stream()
                .map(warning -> object().with("code", warning.code()).with("message", warning.message()))
                .toList();
    }

    /** Writes this object as a document, with a final line break. */
    public void writeTo(Writer out) {
        DefaultPrettyPrinter layout = new DefaultPrettyPrinter(Separators.createDefaultInstance()
                        .withObjectFieldValueSpacing(Separators.Spacing.AFTER)
                        .withArrayEmptySeparator("")
                        .withObjectEmptySeparator(""))
                .withObjectIndenter(new DefaultIndenter("  ", "\n"));
        try (JsonGenerator generator = FACTORY.createGenerator(out).setPrettyPrinter(layout)) {
            write(generator, this);
            generator.writeRaw('\n');
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** Returns this object on one line, with no line break. */
    public String toLine() {
        StringWriter line = new StringWriter();
        try (JsonGenerator generator = FACTORY.createGenerator(line)) {
            write(generator, this);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        return line.toString();
    }

    private static void write(JsonGenerator generator, @Nullable Object value) throws IOException {
        if (value instanceof Json object) {
            write(generator, object.members);
        } else if (value instanceof Map<?, ?> map) {
            generator.writeStartObject();
            for (Map.Entry<?, ?> member : map.entrySet()) {
                generator.writeFieldName(String.valueOf(member.getKey()));
                write(generator, member.getValue());
            }
            generator.writeEndObject();
        } else if (value instanceof double[] numbers) {
            writeArray(generator, Arrays.stream(numbers).iterator());
        } else if (value instanceof Iterable<?> elements && !(value instanceof Path)) {
            writeArray(generator, elements.iterator());
        } else if (value instanceof Optional<?> optional) {
            write(generator, optional.orElse(null));
        } else if (value instanceof OptionalDouble optional) {
            write(generator, optional.orElse(Double.NaN));
        } else {
            writeScalar(generator, value);
        }
    }

    private static void writeArray(JsonGenerator generator, Iterator<?> elements) throws IOException {
        generator.writeStartArray();
        while (elements.hasNext()) {
            write(generator, elements.next());
        }
        generator.writeEndArray();
    }

    private static void writeScalar(JsonGenerator generator, @Nullable Object value) throws IOException {
        if (value == null || (value instanceof Double number && !Double.isFinite(number))) {
            generator.writeNull();
        } else if (value instanceof Number number) {
            generator.writeNumber(number instanceof Double real ? Numbers.exact(real) : number.toString());
        } else if (value instanceof Boolean truth) {
            generator.writeBoolean(truth);
        } else {
            generator.writeString(value.toString());
        }
    }

    /** Reads a file into maps, lists, doubles, strings, booleans and nulls. */
    public static @Nullable Object read(Path file) {
        return parse(file.toString(), TextFiles.read(file));
    }

    /** Reads a text as {@link #read} does; messages give it this name. */
    public static @Nullable Object parse(String name, String text) {
        try (JsonParser parser = FACTORY.createParser(text)) {
            return parser.nextToken() == null ? null : read(parser);
        } catch (IOException malformed) {
            JsonLocation place = malformed instanceof JsonProcessingException located ? located.getLocation() : null;
            throw new InputException(
                    name + (place == null ? "" : ":" + place.getLineNr())
                            + ": this is not JSON, or it is cut short; give what " + Setting.SAVE_FIT + " wrote",
                    malformed);
        }
    }

    private static @Nullable Object read(JsonParser parser) throws IOException {
        if (parser.isExpectedStartObjectToken()) {
            Map<String, @Nullable Object> object = new LinkedHashMap<>();
            for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
                parser.nextToken();
                object.put(name, read(parser));
            }
            return object;
        }
        if (parser.isExpectedStartArrayToken()) {
            List<@Nullable Object> array = new ArrayList<>();
            while (parser.nextToken() != JsonToken.END_ARRAY) {
                array.add(read(parser));
            }
            return array;
        }
        return switch (parser.currentToken()) {
            case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> parser.getDoubleValue();
            case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
            case VALUE_STRING -> parser.getText();
            default -> null;
        };
    }
}
