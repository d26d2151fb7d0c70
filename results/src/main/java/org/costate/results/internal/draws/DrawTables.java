package org.costate.results.internal.draws;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.costate.core.InputException;
import org.costate.core.Parameter;
import org.costate.core.internal.text.Setting;
import org.costate.core.internal.text.TextFiles;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.results.internal.forecast.DrawTable;
import org.costate.results.internal.json.FitJson;
import org.costate.solvers.internal.density.NoiseLevelSource;
import org.costate.solvers.internal.posterior.PosteriorResult;

/** Takes the draws from a posterior, or back from the chains that {@link ChainCsv} wrote. */
public final class DrawTables {
    private DrawTables() {}

    public static DrawTable of(PosteriorResult posterior) {
        if (posterior.all().total() == 0) {
            throw new InputException("this posterior has no draws, for " + posterior.message());
        }
        Formulation problem = posterior.all().problem();
        Map<String, Double> held = new LinkedHashMap<>(FitJson.constants(problem));
        held.putAll(problem.fixed());
        List<String> unknowns = problem.unknowns().stream().map(Parameter::name).toList();
        int last = unknowns.size() - 1;
        return new DrawTable(
                "the draws",
                posterior.status().toString(),
                held,
                unknowns,
                NoiseLevelSource.isLevel(problem, last) ? unknowns.get(last) : "",
                posterior.all().chains().stream()
                        .flatMap(chain -> Arrays.stream(chain.values()))
                        .toList());
    }

    public static DrawTable read(Path folder) {
        List<DrawTable> chains =
                ChainFolder.files(folder).stream().map(DrawTables::readChain).toList();
        if (chains.isEmpty()) {
            throw new InputException(folder + ": there is no chain-1.csv here" + remedy());
        }
        DrawTable first = chains.get(0);
        for (DrawTable chain : chains) {
            if (!chain.unknowns().equals(first.unknowns()) || !chain.held().equals(first.held())) {
                throw new InputException(chain.source() + " is of another run than " + first.source() + remedy());
            }
        }
        return new DrawTable(
                "the draws in " + folder,
                first.status(),
                first.held(),
                first.unknowns(),
                first.level(),
                chains.stream().flatMap(chain -> chain.rows().stream()).toList());
    }

    private static DrawTable readChain(Path file) {
        Map<String, List<String>> comments = new HashMap<>();
        List<double[]> rows = new ArrayList<>();
        int number = 0;
        try (BufferedReader in =
                new BufferedReader(new InputStreamReader(TextFiles.open(file), StandardCharsets.UTF_8))) {
            for (String line = in.readLine(); line != null; line = in.readLine()) {
                number++;
                if (line.startsWith("#")) {
                    String[] sides = line.substring(1).split("=", 2);
                    comments.put(
                            sides[0].strip(),
                            sides.length < 2 || sides[1].isBlank()
                                    ? List.of()
                                    : List.of(sides[1].strip().split(",", -1)));
                } else if (!line.isBlank() && !line.startsWith(ChainCsv.STATISTICS.get(0))) {
                    rows.add(row(
                            line,
                            comments.getOrDefault(ChainCsv.UNKNOWNS, List.of()).size()));
                }
            }
            return table(file, comments, rows);
        } catch (IOException failure) {
            throw TextFiles.unreadable(file.toString(), failure);
        } catch (IllegalArgumentException | IndexOutOfBoundsException malformed) {
            throw new InputException(
                    file + ":" + number + ": this is no chain of Costate's, or it is cut short" + remedy(), malformed);
        }
    }

    private static double[] row(String line, int unknowns) {
        int first = ChainCsv.STATISTICS.size();
        return Arrays.stream(line.split(",", -1), first, first + unknowns)
                .mapToDouble(Double::parseDouble)
                .toArray();
    }

    private static DrawTable table(Path file, Map<String, List<String>> comments, List<double[]> rows) {
        Function<String, List<String>> texts = key -> comments.getOrDefault(key, List.of()).stream()
                .map(text -> URLDecoder.decode(text, StandardCharsets.UTF_8))
                .toList();
        if (!texts.apply(ChainCsv.LENGTH).equals(List.of(String.valueOf(rows.size()))) || rows.isEmpty()) {
            throw new IllegalArgumentException("its comments do not state " + rows.size() + " draws");
        }
        Map<String, Double> held = new LinkedHashMap<>();
        for (String entry : texts.apply(ChainCsv.HELD)) {
            int colon = entry.lastIndexOf(':');
            held.put(entry.substring(0, colon), Double.valueOf(entry.substring(colon + 1)));
        }
        return new DrawTable(
                file.toString(),
                texts.apply(ChainCsv.STATUS).get(0),
                held,
                texts.apply(ChainCsv.UNKNOWNS),
                String.join("", texts.apply(ChainCsv.LEVEL)),
                rows);
    }

    private static String remedy() {
        return "; give the folder that " + Setting.SAVE_DRAWS + " wrote";
    }
}
