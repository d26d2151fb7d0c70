package org.costate.cli.manual;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.PrintStream;
import java.lang.reflect.InvocationTargetException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;
import org.costate.cli.Answer;

/**
 * Follows the manual's examples in a folder, as a reader would. It is a process of its own, since Java cannot change its
 * folder, and one process for all examples, since starting Java would take most of the time.
 */
final class Follower implements AutoCloseable {
    private static final Pattern COMMAND = Pattern.compile("(?:\\./)?costate (.*?)(?: > (\\S+))?");

    /** A block of Java goes at the end. The fields are what a block may take as the reader's own. */
    private static final String PROGRAM = """
            import java.nio.file.*;
            import java.time.*;
            import java.util.*;
            import java.util.concurrent.atomic.*;
            import org.costate.core.*;
            import org.costate.data.*;
            import org.costate.exchange.*;
            import org.costate.interval.*;
            import org.costate.results.*;
            import org.costate.solvers.*;
            import org.costate.symbolic.*;
            import org.costate.thermal.*;
            public class %s {
                static Model model = Formulas.compile(Path.of("examples/decay/decay.model"));
                static Problem problem = Problem.of(model, DataFiles.read(Path.of("examples/decay/decay.csv")));
                static double[] displacements = {0.001, 0.002, 0.003}, forces = {2e8, 3e8, 3e8};
                static Curve runFiniteElements(double young, double limit) {
                    return new Curve("force", displacements,
                            Arrays.stream(displacements).map(x -> Math.min(young * x, limit)).toArray());
                }
                public static void run() throws Exception {
            %s}}""";

    private static int examples;

    private final Process process;
    private final ObjectOutputStream requests;
    private final ObjectInputStream answers;

    Follower(Path folder) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                Follower.class.getName());
        builder.environment().put("CLASSPATH", System.getProperty("java.class.path"));
        process = builder.directory(folder.toFile())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        requests = new ObjectOutputStream(process.getOutputStream());
        requests.flush();
        answers = new ObjectInputStream(process.getInputStream());
    }

    /** Runs a line of a {@code console} block, or a whole {@code java} block. */
    Answer follow(String language, String text) throws IOException, ClassNotFoundException {
        requests.writeObject(language);
        requests.writeObject(text);
        requests.flush();
        return new Answer((Integer) answers.readObject(), (String) answers.readObject(), (String) answers.readObject());
    }

    @Override
    public void close() throws IOException {
        requests.writeObject(null);
        requests.close();
        process.onExit().join();
    }

    public static void main(String[] arguments) throws Exception {
        ObjectOutputStream answers = new ObjectOutputStream(System.out);
        answers.flush();
        ObjectInputStream requests = new ObjectInputStream(System.in);
        while (requests.readObject() instanceof String language) {
            String text = (String) requests.readObject();
            Answer answer = language.equals("java") ? java(text) : console(text);
            for (Object part : List.of(answer.status(), answer.out(), answer.err())) {
                answers.writeObject(part);
            }
            answers.flush();
        }
        // A search that ran out of time may have left a thread behind.
        System.exit(0);
    }

    private static Answer console(String line) throws IOException, InterruptedException {
        Matcher command = COMMAND.matcher(line);
        if (!command.matches()) {
            return shell(line);
        }
        // The shell parts the words, so that the manual's quoting is tested too.
        Answer words = shell("printf '%s\\n' " + command.group(1));
        Answer answer = Answer.to(words.out().lines().toArray());
        if (command.group(2) == null) {
            return answer;
        }
        Files.writeString(Path.of(command.group(2)), answer.out());
        return new Answer(answer.status(), "", answer.err());
    }

    private static Answer shell(String line) throws IOException, InterruptedException {
        Process shell =
                new ProcessBuilder("sh", "-c", line).redirectErrorStream(true).start();
        shell.getOutputStream().close();
        String printed = new String(shell.getInputStream().readAllBytes(), UTF_8);
        return new Answer(shell.waitFor(), printed, "");
    }

    private static Answer java(String block) throws IOException, ReflectiveOperationException {
        // The class path may hold the folder, and its loader would then keep the first class of a name for good.
        String name = "Example" + ++examples;
        Path source = Files.writeString(Path.of(name + ".java"), PROGRAM.formatted(name, block));
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        if (ToolProvider.getSystemJavaCompiler()
                        .run(null, null, printed, "-proc:none", "-encoding", "UTF-8", source.toString())
                != 0) {
            return new Answer(1, "", printed.toString(UTF_8));
        }
        System.setOut(new PrintStream(printed, true, UTF_8));
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {new File("").toURI().toURL()})) {
            loader.loadClass(name).getMethod("run").invoke(null);
            return new Answer(0, printed.toString(UTF_8), "");
        } catch (InvocationTargetException failure) {
            return new Answer(1, printed.toString(UTF_8), failure.getCause().toString());
        }
    }
}
