package org.costate.cli.derive;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.costate.cli.common.Choices;
import org.costate.cli.common.ExitStatus;
import org.costate.cli.common.ModelOptions;
import org.costate.cli.common.SteppingOptions;
import org.costate.cli.common.Terminal;
import org.costate.core.Model;
import org.costate.core.Scheme;
import org.costate.results.internal.json.Json;
import org.costate.symbolic.internal.print.Derivation;
import org.costate.symbolic.internal.print.Derivation.Product;
import org.costate.symbolic.internal.print.Notation;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Prints a model's derivatives and its discrete adjoint. */
@Command(name = "derive", description = "Print f, its Jacobians, and the discrete adjoint recurrence of a scheme.")
public final class DeriveCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Parameters(index = "0", paramLabel = "MODEL", description = "The model file.")
    private Path modelFile = Path.of("");

    @Option(names = "--format", paramLabel = "NAME", description = "text (default) or latex.")
    private String format = "text";

    @Option(names = "--json", description = "Print one JSON document.")
    private boolean json;

    @Mixin
    private ModelOptions modelOptions;

    @Mixin
    private SteppingOptions steppingOptions;

    @Override
    public Integer call() {
        Terminal terminal = Terminal.of(spec);
        boolean latex =
                Choices.parse("--format", format, List.of("text", "latex")).equals("latex");
        Scheme scheme = steppingOptions.stepping().scheme();
        Model model = modelOptions.load(modelFile);
        terminal.warn(model.warnings());
        Derivation derivation = new Derivation(model, scheme, latex ? Notation.LATEX : Notation.PLAIN);
        if (json) {
            json(derivation, !model.states().isEmpty()).writeTo(terminal.out());
        } else {
            new DerivationText(derivation, latex, terminal.out()).write();
        }
        return ExitStatus.DONE;
    }

    private static Json json(Derivation derivation, boolean hasStates) {
        Json adjoint = Json.object()
                .with("scheme", hasStates ? derivation.scheme() : null)
                .with("forward", hasStates ? derivation.forward() : List.of())
                .with("backward", hasStates ? derivation.backward() : List.of())
                .with("consistency", derivation.consistency())
                .with(
                        "jumps",
                        derivation.jumps().stream()
                                .map(passage -> Json.object()
                                        .with("text", passage.sentence())
                                        .with("lines", passage.lines()))
                                .toList())
                .with("V", derivation.product(Product.RATES_BY_STATE))
                .with("G", derivation.product(Product.RATES_BY_PARAMETER))
                .with("S", derivation.product(Product.OBSERVED_BY_STATE))
                .with("observed", derivation.product(Product.OBSERVED_BY_PARAMETER))
                .with("initial", derivation.product(Product.INITIAL_BY_PARAMETER));
        return Json.object()
                .with("f", derivation.rates())
                .with("dfdy", derivation.byState())
                .with("dfda", derivation.byParameter())
                .with("adjoint", adjoint)
                .with("definitions", derivation.parts());
    }
}
