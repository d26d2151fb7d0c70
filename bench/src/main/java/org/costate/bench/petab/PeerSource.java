package org.costate.bench.petab;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.Event;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.NoiseModel;
import org.costate.core.internal.model.SteadyStart;
import org.costate.core.internal.model.Trigger;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.SparseJacobian;
import org.costate.tape.internal.graph.Streamlining;
import org.costate.tape.internal.graph.Tape;
import org.costate.tape.internal.graph.TapeCompiler;
import org.costate.tape.internal.graph.Variables;
import org.costate.tape.internal.source.SourceLanguage;
import org.costate.tape.internal.source.TapeSource;

/** Prints a model as the C that {@code bench/petab/model.h} declares. */
final class PeerSource {
    private final ModelDefinition model;
    private final TapeCompiler compiler;
    private final Coefficients coefficients = new Coefficients();
    private final List<Tape> printed = new ArrayList<>();
    private final StringBuilder functions = new StringBuilder();

    private PeerSource(CompiledModel compiled) {
        model = compiled.definition();
        compiler = compiled.compiler();
    }

    static String of(CompiledModel compiled) {
        PeerSource source = new PeerSource(compiled);
        String model = source.model(new PeerEquations(compiled));
        return "#include <math.h>\n#include \"model.h\"\n" + SourceLanguage.C.helpers(source.printed) + source.functions
                + model;
    }

    private String model(PeerEquations equations) {
        StringJoiner members = new StringJoiner(",\n", "const Model model = {\n", "};\n");
        members.add(".first_switch = " + equations.firstSwitch())
                .add(".initial = " + formula(model.equations().initialValues()))
                .add(".rates = " + formula(equations.rates()))
                .add(".roots = " + formula(equations.roots()))
                .add(".root_rates = " + function(coefficients.takeFrom(equations.rootRates())))
                .add(".comparisons = " + function(coefficients.takeFrom(equations.comparisons())))
                .add(".conditions = " + function(coefficients.takeFrom(equations.conditions())))
                .add(".event_count = " + model.events().size())
                .add(".events = " + events(equations))
                .add(".observations = " + observations(equations));
        SteadyStart steady = model.steadyStart();
        int slots = model.slots().size();
        members.add(".coefficients = " + formula(coefficients.tape(List.of()), slots));
        if (steady != null) {
            members.add(".coefficients_at_rest = " + formula(coefficients.tape(steady.changes()), slots));
        }
        return members.toString();
    }

    private String events(PeerEquations equations) {
        StringJoiner events = new StringJoiner(",\n", "(const Event[]){", "}").setEmptyValue("0");
        for (Event event : model.events()) {
            boolean initially = !(event.trigger() instanceof Trigger.When when) || when.initially();
            events.add("{" + formula(equations.assignment(event)) + ", " + initially + "}");
        }
        return events.toString();
    }

    private String observations(PeerEquations equations) {
        StringJoiner observations = new StringJoiner(",\n", "(const Observation[]){", "}");
        for (int index = 0; index < model.observations().size(); index++) {
            boolean laplace = model.observations().get(index).noise().kind() == NoiseModel.Kind.LAPLACE;
            observations.add("{" + formula(equations.observation(index)) + ", " + laplace + "}");
        }
        return observations.toString();
    }

    private String formula(Tape tape) {
        Tape rest = coefficients.takeFrom(tape);
        return formula(
                rest, Arrays.stream(rest.elementsRead(Port.PARAMETER)).max().orElse(-1) + 1);
    }

    private String formula(Tape tape, int parameters) {
        SparseJacobian byState =
                compiler.jacobian(tape, new Variables(model.states().size(), 0, 0, 0));
        SparseJacobian byParameter = compiler.jacobian(tape, new Variables(0, parameters, 0, 0));
        // Plain products are faster. Only a parameter's slope needs the guarded ones, as in x^n*log(x) at x = 0.
        return "{" + tape.resultCount() + ", " + function(tape) + ", "
                + slopes(byState, Streamlining.of(byState.entries())) + ", "
                + slopes(byParameter, byParameter.entries()) + "}";
    }

    private String slopes(SparseJacobian pattern, Tape entries) {
        return "{" + function(entries) + ", " + array(pattern.rowStarts()) + ", " + array(pattern.columns()) + "}";
    }

    private static String array(int[] numbers) {
        return numbers.length == 0
                ? "0"
                : Arrays.stream(numbers)
                        .mapToObj(Integer::toString)
                        .collect(Collectors.joining(",", "(const int[]){", "}"));
    }

    /** Prints a function, and returns its name. */
    private String function(Tape tape) {
        String name = "f" + printed.size();
        printed.add(tape);
        functions.append("static void ").append(name).append("(ARGUMENTS) {\n");
        TapeSource.statements(tape, SourceLanguage.C, PeerSource::element, k -> "out[" + k + "]")
                .forEach(line -> functions.append("    ").append(line).append('\n'));
        functions.append("}\n");
        return name;
    }

    private static String element(Port port, int index) {
        return (port == Port.PARAMETER ? "p[" : port == Port.SIGNAL ? "u[" : "x[") + index + "]";
    }
}
