package org.costate.results.internal.draws;

import java.io.IOException;
import java.io.Writer;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.core.internal.text.Numbers;
import org.costate.results.internal.forecast.DrawTable;
import org.costate.solvers.Marginal;
import org.costate.solvers.internal.nuts.Draw;
import org.costate.solvers.internal.posterior.Draws;
import org.costate.solvers.internal.posterior.PosteriorResult;

/**
 * Writes one chain as CmdStan does, with the comments that its readers look for. More comments hold what those have
 * no place for: the verdict, the unknowns' own names, which of them is an added noise level, and the values that were held.
 */
final class ChainCsv {
    static final String LENGTH = "num_samples";
    static final String STATUS = "status";
    static final String UNKNOWNS = "unknowns";
    static final String LEVEL = "noise_level";
    static final String HELD = "held";

    /** The columns before the first unknown's. */
    static final List<String> STATISTICS =
            List.of("lp__", "accept_stat__", "stepsize__", "treedepth__", "n_leapfrog__", "divergent__", "energy__");

    private static final Pattern ELEMENT = Pattern.compile("([^\\[@]+)\\[([\\d,]+)](.*)", Pattern.DOTALL);

    private static final String PREAMBLE = """
            # stan_version_major = 2
            # stan_version_minor = 39
            # stan_version_patch = 0
            # model = costate
            # method = sample
            #   sample
            #     num_samples = %s
            #     num_warmup = %s
            #     save_warmup = 0
            #     thin = 1
            #     algorithm = hmc
            #       hmc
            #         engine = nuts
            #           nuts
            #             max_depth = 10
            #         metric = dense_e
            # id = %s
            """;

    private ChainCsv() {}

    static void write(PosteriorResult result, DrawTable table, int index, Writer out) throws IOException {
        Draws draws = result.all();
        Draws.Trace chain = draws.chains().get(index);
        out.write(PREAMBLE.formatted(draws.length(), draws.warmUp(), index + 1));
        comment(out, STATUS, Stream.of(table.status()));
        comment(out, UNKNOWNS, table.unknowns().stream().map(ChainCsv::encoded));
        comment(out, LEVEL, Stream.of(encoded(table.level())));
        comment(
                out,
                HELD,
                table.held().entrySet().stream()
                        .map(one -> encoded(one.getKey()) + ":" + Numbers.exact(one.getValue())));
        out.write(String.join(
                        ",",
                        columns(draws.marginals().stream().map(Marginal::name).toList())) + "\n");
        out.write("# Adaptation terminated\n# Step size = " + Numbers.exact(chain.stepSize()) + "\n");
        out.write("# Elements of inverse mass matrix:\n");
        int size = result.parameters().size();
        for (int i = 0; i < size; i++) {
            int row = i;
            out.write("# "
                    + line(IntStream.range(0, size)
                            .mapToDouble(j -> chain.metric().covariance(row, j))));
        }
        for (int i = 0; i < draws.length(); i++) {
            Draw draw = chain.iterations().get(i);
            double divergent = draw.ending() == Draw.Ending.DIVERGENCE ? 1 : 0;
            out.write(line(DoubleStream.concat(
                    DoubleStream.of(
                            draw.logDensity(),
                            draw.acceptance(),
                            chain.stepSize(),
                            draw.depth(),
                            draw.leaps(),
                            divergent,
                            draw.energy()),
                    Arrays.stream(chain.values()[i]))));
        }
        // Readers take this block for the end of the draws. A time would make the files of one seed differ.
        out.write("# \n#  Elapsed Time: not recorded\n# \n");
    }

    private static void comment(Writer out, String key, Stream<String> values) throws IOException {
        out.write("# " + key + " = " + values.collect(Collectors.joining(",")) + "\n");
    }

    private static String encoded(String name) {
        return URLEncoder.encode(name, StandardCharsets.UTF_8);
    }

    private static String line(DoubleStream numbers) {
        return numbers.mapToObj(number -> Double.isFinite(number) ? Numbers.exact(number) : "nan")
                .collect(Collectors.joining(",", "", "\n"));
    }

    /** A dot starts an index in these files, and readers know no quoting, so other marks become underscores. */
    static List<String> columns(List<String> names) {
        List<String> columns = new ArrayList<>(STATISTICS);
        Set<String> taken = new HashSet<>(STATISTICS);
        Set<String> all = Set.copyOf(names);
        for (String name : names) {
            Matcher element = ELEMENT.matcher(name);
            String wanted = element.matches() && isWholeVector(element.group(1), element.group(3), all)
                    ? plain(element.group(1) + element.group(3)) + "." + element.group(2)
                    : plain(name);
            String column = wanted;
            for (int number = 2; !taken.add(column); number++) {
                column = plain(wanted) + "_" + number;
            }
            columns.add(column);
        }
        return columns;
    }

    /** Readers take an array to count from 1 with no gap, and some take a matrix to come by columns. */
    private static boolean isWholeVector(String array, String suffix, Set<String> names) {
        long count = names.stream()
                .filter(name -> name.startsWith(array + "[") && name.endsWith("]" + suffix))
                .count();
        return IntStream.rangeClosed(1, (int) count).allMatch(i -> names.contains(array + "[" + i + "]" + suffix));
    }

    /** Two underscores at the end would mark one of the sampler's own columns. */
    private static String plain(String name) {
        return name.replace("]", "").replaceAll("[^\\p{L}\\p{N}_@()]", "_").replaceAll("_+$", "_");
    }
}
