package org.costate.results.internal.page;

import java.util.List;
import java.util.Map;
import org.costate.results.internal.json.Json;

/** The text of a page. */
record Written(String html) {
    /** Returns the tone of the verdict and its headline. */
    String verdict() {
        return html.split("class=\"verdict ")[1].split("\"")[0] + ": " + html.split("</?h1>")[1];
    }

    /** Returns numbers of the charts' data, by a path such as {@code 0/tables/1/x}. */
    double[] numbers(String path) {
        Object value = Json.parse("data", html.split("id=\"data\">")[1].split("</script>")[0]);
        for (String key : ("charts/" + path).split("/")) {
            value = value instanceof Map<?, ?> map ? map.get(key) : ((List<?>) value).get(Integer.parseInt(key));
        }
        return ((List<?>) value).stream().mapToDouble(Double.class::cast).toArray();
    }
}
