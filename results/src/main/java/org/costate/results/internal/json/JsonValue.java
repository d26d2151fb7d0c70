package org.costate.results.internal.json;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.costate.core.InputException;
import org.jspecify.annotations.Nullable;

/** A value of a document that was read, with its path, so that a message can name one that is not what it should be. */
record JsonValue(String file, String path, @Nullable Object value) {
    boolean exists() {
        return value != null;
    }

    JsonValue get(String name) {
        return new JsonValue(
                file,
                path.isEmpty() ? name : path + "/" + name,
                value instanceof Map<?, ?> object ? object.get(name) : null);
    }

    /** Returns what a reader makes of it, or null if it is absent. */
    <T> @Nullable T ifAny(Function<JsonValue, T> reader) {
        return exists() ? reader.apply(this) : null;
    }

    /** Reads each member of an object; what is no object has none. */
    <T> Map<String, T> map(Function<JsonValue, T> reader) {
        Map<String, T> read = new LinkedHashMap<>();
        if (value instanceof Map<?, ?> object) {
            object.keySet().forEach(name -> read.put(String.valueOf(name), reader.apply(get(String.valueOf(name)))));
        }
        return read;
    }

    /** Reads each element of an array; what is no array has none. */
    <T> List<T> list(Function<JsonValue, T> reader) {
        return value instanceof List<?> array
                ? IntStream.range(0, array.size())
                        .mapToObj(i -> reader.apply(new JsonValue(file, path + "/" + i, array.get(i))))
                        .toList()
                : List.of();
    }

    String text() {
        return String.valueOf(value);
    }

    double number() {
        if (value instanceof Double number) {
            return number;
        }
        throw error("is " + value + "; give a number");
    }

    /** Returns a number, of which null stands for NaN. */
    double numberOrNone() {
        return exists() ? number() : Double.NaN;
    }

    double[] numbers() {
        return list(JsonValue::number).stream().mapToDouble(number -> number).toArray();
    }

    double[] numbers(int count) {
        double[] numbers = numbers();
        if (numbers.length != count) {
            throw error("has " + numbers.length + " numbers in place of " + count + "; save the fit again");
        }
        return numbers;
    }

    InputException error(String complaint) {
        return new InputException(file + ": the value of " + path + " " + complaint);
    }
}
