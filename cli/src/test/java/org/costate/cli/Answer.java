package org.costate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.costate.results.internal.json.Json;

/** What a command line printed, and its exit status. */
public record Answer(int status, String out, String err) {
    /** Runs the command in this process. Arguments may be paths. */
    public static Answer to(Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Main.run(
                new PrintWriter(out),
                new PrintWriter(err),
                Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new));
        return new Answer(status, out.toString(), err.toString());
    }

    /** Returns the part of the JSON output at a path such as {@code series/y/2}. */
    public Object at(String path) {
        Object value = Json.parse("output", out);
        for (String key : path.split("/")) {
            value = value instanceof List<?> list ? list.get(Integer.parseInt(key)) : ((Map<?, ?>) value).get(key);
        }
        return value;
    }

    public double number(String path) {
        assertThat(out).as(err).isNotEmpty();
        return (Double) at(path);
    }
}
