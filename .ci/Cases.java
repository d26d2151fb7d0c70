import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.regex.Pattern;
import org.costate.cli.Main;
import org.costate.results.internal.json.Json;

/**
 * Runs a list of acceptance cases through the command within one JVM, where starting one for each would take most of
 * the time. Start it in the list's folder: {@code java -cp costate.jar Cases.java LIST.jsonl [CHOSEN [REFUSED]]}. Both are
 * regular expressions: for the names or tags of the cases to run, and for the names of further ones that may be refused.
 */
public final class Cases {
    private static final Pattern WORD = Pattern.compile("'([^']*)'|(\\S+)");
    private static final Set<String> KNOWN_CHECKS = Set.of("at", "each", "near", "abs", "rel");

    private enum Outcome {
        PASSED,
        REFUSED,
        FAILED
    }

    public static void main(String[] arguments) throws Exception {
        Pattern chosen = Pattern.compile(arguments.length > 1 ? arguments[1] : "");
        Map<String, Map<Outcome, Integer>> counts = new TreeMap<>();
        for (String line : Files.readAllLines(Path.of(arguments[0]))) {
            Map<?, ?> next = (Map<?, ?>) Json.parse(arguments[0], line);
            String name = (String) next.get("name");
            if (chosen.matcher(name + " " + next.get("tags")).find()) {
                counts.computeIfAbsent(name.substring(0, name.lastIndexOf('/')), group -> new TreeMap<>())
                        .merge(run(next, arguments.length > 2 && name.matches(arguments[2])), 1, Integer::sum);
            }
        }
        counts.forEach((group, outcomes) -> System.out.println(group + ": " + outcomes));
        boolean failed = counts.values().stream().anyMatch(outcomes -> outcomes.containsKey(Outcome.FAILED));
        System.exit(failed || counts.isEmpty() ? 1 : 0);
    }

    private static Outcome run(Map<?, ?> given, boolean mayRefuse) throws InterruptedException {
        String[] words = WORD.matcher((String) given.get("args"))
                .results()
                .map(word -> word.group(1) != null ? word.group(1) : word.group(2))
                .toArray(String[]::new);
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        FutureTask<Integer> command =
                new FutureTask<>(() -> Main.run(new PrintWriter(out), new PrintWriter(err), words));
        new Thread(command).start();
        List<String> faults;
        try {
            int status = command.get((long) number(given, "seconds", 120), TimeUnit.SECONDS);
            if (status == 2 && (mayRefuse || Boolean.TRUE.equals(given.get("mayRefuse")))) {
                return Outcome.REFUSED;
            }
            faults = status == number(given, "exit", 0)
                    ? faults(given, out.toString(), err.toString())
                    : List.of("exit status " + status + ": " + err.toString().strip());
            if (faults.isEmpty()) {
                return status == 2 ? Outcome.REFUSED : Outcome.PASSED;
            }
        } catch (ExecutionException | TimeoutException | RuntimeException failure) {
            faults = List.of(failure.toString());
        }
        System.out.println("FAIL " + given.get("name") + ": costate " + given.get("args"));
        faults.stream().limit(3).forEach(fault -> System.out.println("     " + fault));
        return Outcome.FAILED;
    }

    private static List<String> faults(Map<?, ?> given, String out, String err) {
        List<String> faults = new ArrayList<>();
        list(given, "says").stream()
                .filter(word -> !err.contains((String) word))
                .forEach(word -> faults.add("the message lacks " + word));
        Object document = list(given, "checks").isEmpty() ? null : Json.parse("the output", out);
        for (Object entry : list(given, "checks")) {
            Map<?, ?> check = (Map<?, ?>) entry;
            if (!KNOWN_CHECKS.containsAll(check.keySet())) {
                throw new IllegalArgumentException(
                        "this runner checks only numbers and series, and not " + check.keySet());
            }
            Object value = document;
            for (String key : ((String) check.get("at")).split("/")) {
                value = ((Map<?, ?>) value).get(key);
            }
            if (check.get("near") instanceof Double wanted) {
                double margin = Math.max(number(check, "abs", 0), number(check, "rel", 0) * Math.abs(wanted));
                if (!(value instanceof Double got && Math.abs(got - wanted) <= margin)) {
                    faults.add(check.get("at") + ": " + value + ", expected " + wanted + " +- " + margin);
                }
            } else {
                compare(check, (List<?>) value, faults);
            }
        }
        return faults;
    }

    /** Null stands for a number that is not finite. */
    private static void compare(Map<?, ?> check, List<?> values, List<String> faults) {
        List<?> expected = list(check, "each");
        if (values.size() != expected.size()) {
            faults.add(check.get("at") + ": " + values.size() + " values, expected " + expected.size());
            return;
        }
        for (int i = 0; i < values.size(); i++) {
            boolean agrees = values.get(i) instanceof Double got && expected.get(i) instanceof Double wanted
                    ? Math.abs(got - wanted) <= number(check, "abs", 0) + number(check, "rel", 0) * Math.abs(wanted)
                    : values.get(i) == null && expected.get(i) == null;
            if (!agrees) {
                faults.add(check.get("at") + ": value " + i + " is " + values.get(i) + ", expected " + expected.get(i));
                return;
            }
        }
    }

    private static List<?> list(Map<?, ?> object, String key) {
        return object.get(key) instanceof List<?> list ? list : List.of();
    }

    private static double number(Map<?, ?> object, String key, double otherwise) {
        return object.get(key) instanceof Double number ? number : otherwise;
    }
}
