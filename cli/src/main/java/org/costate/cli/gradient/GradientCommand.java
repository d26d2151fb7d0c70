package org.costate.cli.gradient;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.costate.cli.common.CountsOption;
import org.costate.cli.common.ExitStatus;
import org.costate.cli.common.ModelOptions;
import org.costate.cli.common.SteppingOptions;
import org.costate.cli.common.Terminal;
import org.costate.cli.common.TextTable;
import org.costate.cli.data.DataOptions;
import org.costate.core.Linearization;
import org.costate.core.Model;
import org.costate.core.Parameter;
import org.costate.core.Problem;
import org.costate.core.StepCounts;
import org.costate.core.Stepping;
import org.costate.core.Warning;
import org.costate.core.internal.text.Numbers;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.estimation.internal.objective.GradientCheck;
import org.costate.estimation.internal.objective.Objective;
import org.costate.estimation.internal.objective.ObjectiveLinearization;
import org.costate.estimation.internal.objective.StepTotals;
import org.costate.results.internal.json.Json;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Prints the cost and its gradient at the start. */
@Command(name = "gradient", description = "Print the cost and its gradient at the start, by the discrete adjoint.")
public final class GradientCommand implements Callable<Integer> {
    private static final int DIGITS = 10;

    @Spec
    private CommandSpec spec;

    @Parameters(index = "0", paramLabel = "MODEL", description = "The model file, or a PEtab problem.")
    private Path modelFile = Path.of("");

    @Parameters(index = "1..*", paramLabel = "DATA", description = "The data files of one experiment.")
    private List<String> dataFiles = new ArrayList<>();

    @Option(
            names = "--check",
            description = "Add the gradient by tangents and by finite differences, and the ratio test.")
    private boolean check;

    @Option(names = "--json", description = "Print one JSON document.")
    private boolean json;

    @Mixin
    private ModelOptions modelOptions;

    @Mixin
    private SteppingOptions steppingOptions;

    @Mixin
    private DataOptions dataOptions;

    @Mixin
    private CountsOption countsOption;

    @Override
    public Integer call() {
        Terminal terminal = Terminal.of(spec);
        Stepping stepping = steppingOptions.stepping();
        modelOptions.keepNominalValues();
        Model model = modelOptions.loadToCompare(modelFile, () -> dataOptions.load(dataFiles));
        Problem problem = Problem.of(
                        model,
                        modelOptions.checked(model, dataOptions.load(dataFiles, modelOptions.problem(modelFile))),
                        stepping)
                .withStarts(modelOptions.experimentStarts(model));
        for (String name : modelOptions.experimentFixes()) {
            problem = problem.withFixed(name);
        }
        List<Warning> warnings = Formulation.behind(problem).source().warnings();
        terminal.warn(warnings);
        Linearization atStart = problem.linearize(problem.start());
        Map<String, double[]> ways = new LinkedHashMap<>(Map.of("adjoint", atStart.gradient()));
        Objective parts = ((ObjectiveLinearization) atStart).objective();
        StepCounts counts = StepTotals.of(parts.model().work());
        countsOption.tell(terminal, () -> counts);
        List<GradientCheck.Ratio> ratios = List.of();
        if (check) {
            GradientCheck others = new GradientCheck(problem, atStart);
            ways.put("tangent", others.tangent());
            ways.put("finiteDifference", others.differences());
            ratios = others.ratios();
        }
        Findings result = new Findings(problem.unknowns(), atStart.cost(), parts, ways, ratios);
        if (json) {
            result.json()
                    .with("counts", Json.counts(counts))
                    .with("warnings", Json.warnings(warnings))
                    .writeTo(terminal.out());
        } else {
            terminal.out().print(result.text());
        }
        return ExitStatus.DONE;
    }

    private record Findings(
            List<Parameter> unknowns,
            double cost,
            Objective parts,
            Map<String, double[]> ways,
            List<GradientCheck.Ratio> ratios) {
        Json json() {
            Json document = Json.object()
                    .with("cost", cost)
                    .with("negativeLogLikelihood", parts.negativeLogLikelihood())
                    .with("sumOfSquares", parts.sumOfSquares())
                    .with("logPrior", parts.priors().logDensity());
            ways.forEach((way, gradient) -> {
                Json byName = Json.object();
                IntStream.range(0, gradient.length)
                        .forEach(j -> byName.with(unknowns.get(j).name(), gradient[j]));
                document.with(way, byName);
            });
            return ratios.isEmpty()
                    ? document
                    : document.with(
                            "ratios",
                            ratios.stream()
                                    .map(row -> Json.object()
                                            .with("step", row.step())
                                            .with("ratio", row.ratio()))
                                    .toList());
        }

        String text() {
            TextTable table = ratios.isEmpty()
                    ? new TextTable("lrr", "Parameter", "Value", "Adjoint")
                    : new TextTable("lrrrr", "Parameter", "Value", "Adjoint", "Tangent", "Finite difference");
            for (int j = 0; j < unknowns.size(); j++) {
                List<String> cells = new ArrayList<>(List.of(
                        unknowns.get(j).name(), Numbers.brief(unknowns.get(j).start())));
                for (double[] gradient : ways.values()) {
                    cells.add(Numbers.rounded(gradient[j], DIGITS));
                }
                table.add(cells.toArray(String[]::new));
            }
            return "Cost " + Numbers.rounded(cost, DIGITS) + "\n\n" + table + (ratios.isEmpty() ? "" : ratioText());
        }

        private String ratioText() {
            TextTable table = new TextTable("rlr", "Step", "Ratio", "Ratio - 1");
            ratios.forEach(row -> table.add(
                    Numbers.brief(row.step()),
                    Numbers.rounded(row.ratio(), DIGITS),
                    Numbers.rounded(row.ratio() - 1, 2)));
            return "\nThe change of the cost over the change that the adjoint predicts. It tends to 1 as the step\n"
                    + "shrinks, until rounding or the integrator's tolerance takes over.\n\n" + table;
        }
    }
}
