package org.costate.bench.workload;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.costate.core.Model;
import org.costate.symbolic.Formulas;

/** Models whose size is a parameter, for timing how work grows. Their measurements are all 1, and are not fitted. */
public final class LargeModels {
    private static final int SPECIES = 100;

    private LargeModels() {}

    /** Returns the text of {@code heat-N}, with N cells, or of {@code reactions-N}. */
    public static String text(String name) {
        int size = Integer.parseInt(name.substring(name.indexOf('-') + 1));
        return name.startsWith("heat") ? Workloads.heatText(size) : reactions(size);
    }

    /** Returns a model with measurements at equally spaced instants up to an end. */
    public static Workload measuredUntil(String text, double end, int instants) {
        Model model = Formulas.compile(text);
        Map<String, double[]> columns = Workloads.instants(instants, i -> end * (i + 1) / instants);
        model.observed().forEach(name -> columns.put(name, Workload.series(instants, i -> 1)));
        return new Workload(model, columns);
    }

    /** Returns a radiating rod with exactly this many unknown conductances, measured at both ends. */
    public static String rod(int parameters) {
        return Workloads.heatText(parameters + 1).replaceFirst("observe .*", "observe u[1]\nobserve u[n]");
    }

    /** Returns a seeded network of reactions of several kinds, each written out with its own names. */
    private static String reactions(int count) {
        Random random = new Random(count);
        StringBuilder text = new StringBuilder();
        List<StringBuilder> balances = IntStream.range(0, SPECIES)
                .mapToObj(i -> new StringBuilder("s" + i + "' = 0.01"))
                .toList();
        for (int i = 0; i < count; i++) {
            int[] species = random.ints(0, SPECIES).distinct().limit(3).toArray();
            text.append("parameter k" + i + " = " + (1 + random.nextInt(99)) / 100.0 + " in [0, 10]\n");
            text.append("v" + i + " = k" + i + "*" + law(random, "s" + species[0], "s" + species[1]) + "\n");
            balances.get(species[0]).append(" - v").append(i);
            balances.get(species[2]).append(" + v").append(i);
        }
        for (int i = 0; i < SPECIES; i++) {
            text.append(balances.get(i)).append("\ns" + i + "(0) = 1\n");
            text.append(i % 10 == 0 ? "observe s" + i + "\n" : "");
        }
        return text.toString();
    }

    private static String law(Random random, String substrate, String other) {
        double constant = (1 + random.nextInt(999)) / 100.0;
        String form =
                switch (random.nextInt(6)) {
                    case 0 -> "S";
                    case 1 -> "S*O";
                    case 2 -> "S/(K + S)";
                    case 3 -> "S^2/(K + S^2)*O";
                    case 4 -> "S/(K*(1 + O) + S)";
                    default -> "S*exp(-O/K)";
                };
        return form.replace("S", substrate).replace("O", other).replace("K", Double.toString(constant));
    }
}
