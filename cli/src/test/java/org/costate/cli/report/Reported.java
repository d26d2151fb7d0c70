package org.costate.cli.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.costate.cli.Answer;
import org.costate.results.internal.json.Json;

/** What a command printed, and the report that it wrote; that is empty if it wrote none. */
record Reported(int status, String out, String err, String html) {
    static Reported of(Path report, Object... arguments) throws IOException {
        List<String> line = new ArrayList<>();
        List.of(arguments).forEach(argument -> line.add(argument.toString()));
        line.addAll(List.of("--report", report.toString()));
        Answer answer = Answer.to(line.toArray());
        return new Reported(
                answer.status(),
                answer.out(),
                answer.err(),
                Files.isRegularFile(report) ? Files.readString(report) : "");
    }

    String between(String start, String end) {
        int from = html.indexOf(start) + start.length();
        return html.substring(from, html.indexOf(end, from));
    }

    /** Returns the tone of the verdict and its headline, as in {@code good: The fit converged}. */
    String verdict() {
        return between("class=\"verdict ", "\"") + ": " + between("<h1>", "</h1>");
    }

    /** Returns a part of the charts' data, by a path such as {@code 0/tables/1/x}. */
    Object charts(String path) {
        Object value = Json.parse("data", between("id=\"data\">", "</script>"));
        for (String key : ("charts/" + path).split("/")) {
            value = value instanceof List<?> list ? list.get(Integer.parseInt(key)) : ((Map<?, ?>) value).get(key);
        }
        return value;
    }

    double[] numbers(String path) {
        return ((List<?>) charts(path))
                .stream()
                        .mapToDouble(number -> number == null ? Double.NaN : (Double) number)
                        .toArray();
    }
}
