package org.costate.core.internal.model;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.costate.core.Model;
import org.costate.core.Parameter;
import org.costate.core.Warning;
import org.costate.core.internal.model.ParameterSlot.Role;
import org.costate.tape.internal.graph.TapeCompiler;

/** The one implementation of {@link Model}: its definition, and the compiler that makes kernels of it. */
public final class CompiledModel implements Model {
    private final Elaborator elaborator;
    private final TapeCompiler compiler;
    private final ModelDefinition definition;
    private final Derivations derivations;
    /** All that was set and fixed so far, to be done again when a constant changes the arrays. */
    private final Map<String, Double> values;

    private final List<String> fixed;

    private CompiledModel(
            Elaborator elaborator,
            TapeCompiler compiler,
            ModelDefinition definition,
            Derivations derivations,
            Map<String, Double> values,
            List<String> fixed) {
        this.elaborator = elaborator;
        this.compiler = compiler;
        this.definition = definition;
        this.derivations = derivations;
        this.values = values;
        this.fixed = fixed;
    }

    public static CompiledModel compile(ModelText text, Elaborator elaborator, TapeCompiler compiler) {
        ModelDefinition definition = elaborator.elaborate(text, Map.of()).definition();
        return new CompiledModel(elaborator, compiler, definition, new Derivations(), Map.of(), List.of());
    }

    /** Returns the implementation behind a model. */
    public static CompiledModel of(Model model) {
        return (CompiledModel) model;
    }

    public ModelDefinition definition() {
        return definition;
    }

    /** Returns the constants and known initial values that were set in place of those in the text. */
    public Map<String, Double> givenConstants() {
        Map<String, Double> constants = new LinkedHashMap<>(values);
        constants.keySet().removeIf(new Settings(definition)::has);
        return constants;
    }

    public TapeCompiler compiler() {
        return compiler;
    }

    public Derivations derivations() {
        return derivations;
    }

    @Override
    public List<Parameter> parameters() {
        return definition.slots().stream()
                .filter(slot -> slot.role() == Role.UNKNOWN)
                .map(ParameterSlot::parameter)
                .toList();
    }

    @Override
    public List<String> states() {
        return definition.shownStates();
    }

    @Override
    public List<String> inputs() {
        return definition.inputs().stream().map(Input::name).toList();
    }

    @Override
    public List<String> observed() {
        return definition.observations().stream().map(Observation::column).toList();
    }

    @Override
    public List<String> reports() {
        return definition.reports();
    }

    @Override
    public List<Warning> warnings() {
        return definition.warnings();
    }

    @Override
    public String text() {
        return definition.text().text();
    }

    @Override
    public Model withValues(Map<String, Double> given) {
        Map<String, Double> all = new LinkedHashMap<>(values);
        given.forEach((name, value) -> {
            if (!Double.isFinite(value)) {
                throw definition
                        .text()
                        .error(0, "the value given for " + name + " is " + value + "; give a finite number");
            }
            all.remove(name);
            all.put(name, value);
        });
        Settings settings = new Settings(definition);
        if (given.keySet().stream().allMatch(settings::has)) {
            given.forEach(settings::setStart);
            return new CompiledModel(elaborator, compiler, settings.definition(), derivations, all, fixed);
        }
        Elaborator.Result result = elaborator.elaborate(definition.text(), all);
        Settings renewed = new Settings(result.definition());
        given.keySet().forEach(name -> renewed.require(name, result.settable()));
        all.forEach(renewed::setStart);
        fixed.forEach(renewed::fix);
        return new CompiledModel(elaborator, compiler, renewed.definition(), new Derivations(), all, fixed);
    }

    @Override
    public Model withFixed(String name) {
        Settings settings = new Settings(definition);
        settings.require(
                name,
                settings.has(name)
                        ? Set.of()
                        : elaborator.elaborate(definition.text(), values).settable());
        settings.fix(name);
        List<String> all = Stream.concat(fixed.stream(), Stream.of(name)).toList();
        return new CompiledModel(elaborator, compiler, settings.definition(), derivations, values, all);
    }

    /** Returns this model with the kernels of another, whose text differs only in comments, starts and bounds. */
    public CompiledModel withKernelsOf(CompiledModel twin) {
        // The kernel of an sd is looked up by its tape, so the observations must be the twin's own.
        ModelDefinition shared = definition.with(draft -> draft.observations = twin.definition.observations());
        return new CompiledModel(elaborator, compiler, shared, twin.derivations, values, fixed);
    }

    /** Returns a model of other formulas, to be run as it is: setting a constant would bring back those of the text. */
    public CompiledModel withDefinition(ModelDefinition changed) {
        return new CompiledModel(elaborator, compiler, changed, new Derivations(), values, fixed);
    }

    /** Returns this model with an unknown function that starts as a curve, linear between these points. */
    public CompiledModel withCurve(String name, double[] times, double[] curveValues) {
        Settings settings = new Settings(definition);
        settings.setCurve(name, new UnknownFunction.Curve(times.clone(), curveValues.clone()));
        return new CompiledModel(elaborator, compiler, settings.definition(), derivations, values, fixed);
    }
}
