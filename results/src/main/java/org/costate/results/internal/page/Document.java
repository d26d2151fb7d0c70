package org.costate.results.internal.page;

import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.Objects;
import java.util.Properties;

/** A page as one file: with its styles, scripts and data inside, and a policy that lets nothing else run or load. */
public final class Document {
    private static final String TEMPLATE = """
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src '%s'; script-src '%s'; \
            base-uri 'none'; form-action 'none'">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            %s
            <style>%s</style>
            </head>
            <body>
            %s
            <script type="application/json" id="data">%s</script>
            <script>%s</script>
            </body>
            </html>
            """;

    private Document() {}

    /** Returns the text of the file. The subject names the files that the page is about, and the title may be empty. */
    public static String of(Page page, String subject, String title) {
        String library = libraryFolder();
        String style = resource(library + "dist/uPlot.min.css") + resource("report.css");
        String script = resource("sharpness.js") + "/* uPlot\n" + resource(library + "LICENSE") + "*/\n"
                + resource(library + "dist/uPlot.iife.min.js") + resource("axes.js") + resource("drawing.js")
                + resource("hover.js") + resource("charts.js");
        StringWriter data = new StringWriter();
        page.chartData().writeTo(data);
        String version = Objects.requireNonNullElse(Document.class.getPackage().getImplementationVersion(), "");
        Html header = Html.element(
                "header",
                Html.element("b", page.kind()),
                Html.element("span", subject),
                title.isBlank() ? Html.NOTHING : Html.element("p.title", title));
        Html footer = Html.element(
                "footer",
                Html.element("span", ("Made with Costate " + version).strip()),
                Html.element(
                        "span.hint", page.hasCharts() ? "Hover for values, drag to zoom, double-click to reset." : ""));
        return TEMPLATE.formatted(
                hash(style),
                hash(script),
                Html.element(
                        "title", !title.isBlank() ? title : page.kind() + (subject.isEmpty() ? "" : ": " + subject)),
                style,
                header.toString() + page.body() + footer,
                // Only `<` can end a script element or open a comment in it, and JSON has it only inside strings.
                data.toString().replace("<", "\\u003c"),
                script);
    }

    private static String libraryFolder() {
        Properties about = new Properties();
        try (InputStream in = open("/META-INF/maven/org.webjars.npm/uplot/pom.properties")) {
            about.load(in);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        return "/META-INF/resources/webjars/uplot/" + about.getProperty("version") + "/";
    }

    private static String resource(String name) {
        try (InputStream in = open(name)) {
            // A browser drops carriage returns before it checks the hash.
            return new String(in.readAllBytes(), StandardCharsets.UTF_8).replace("\r", "");
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static InputStream open(String name) {
        return Objects.requireNonNull(Document.class.getResourceAsStream(name), name + " is missing from the build");
    }

    private static String hash(String content) {
        try {
            byte[] digest = MessageDigest.getInstance("SHA-256").digest(content.getBytes(StandardCharsets.UTF_8));
            return "sha256-" + Base64.getEncoder().encodeToString(digest);
        } catch (NoSuchAlgorithmException absent) {
            throw new IllegalStateException(absent);
        }
    }
}
