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
    private final Origin origin;
    private final ModelDefinition definition;
    private final Derivations derivations;
    /** All that was set and fixed so far, to be done again when a constant changes the arrays. */
    private final Map<String, GivenValue> values;

    private final List<String> fixed;

    /** What makes a model of a text, and the constants whose values the formulas of this one do not hold. */
    private record Origin(Elaborator elaborator, TapeCompiler compiler, boolean forProgram, Set<String> inPort) {
        Origin withInPort(Set<String> constants) {
            return new Origin(elaborator, compiler, forProgram, constants);
        }
    }

    private CompiledModel(
            Origin origin,
            ModelDefinition definition,
            Derivations derivations,
            Map<String, GivenValue> values,
            List<String> fixed) {
        this.origin = origin;
        this.definition = definition;
        this.derivations = derivations;
        this.values = values;
        this.fixed = fixed;
    }

    public static CompiledModel compile(
            ModelText text, Elaborator elaborator, TapeCompiler compiler, boolean forProgram) {
        Elaborator.Result result = elaborator.elaborate(text, Map.of());
        return new CompiledModel(
                new Origin(elaborator, compiler, forProgram, result.inPort()),
                result.definition(),
                new Derivations(),
                Map.of(),
                List.of());
    }

    /** Returns the implementation behind a model. */
    public static CompiledModel of(Model model) {
        return (CompiledModel) model;
    }

    /** Does the same, and refuses the model of an outside program, whose curves would pass for unknown functions. */
    public static CompiledModel runnable(Model model) {
        CompiledModel compiled = of(model);
        if (compiled.isForProgram()) {
            throw compiled.definition
                    .text()
                    .error(0, "this is the model of an outside program; give it to BlackBox.ofProgram");
        }
        return compiled;
    }

    public ModelDefinition definition() {
        return definition;
    }

    /** Returns the constants and known initial values that were set in place of those in the text. */
    public Map<String, Double> givenConstants() {
        Map<String, Double> constants = new LinkedHashMap<>();
        values.forEach((name, value) -> constants.put(name, value.nearest()));
        constants.keySet().removeIf(new Settings(definition)::has);
        return constants;
    }

    /** Tells whether a name such as {@code weight@A} is that of a constant per experiment, in one experiment. */
    public boolean hasCondition(String name) {
        return name.indexOf('@') >= 0 && new Settings(definition).hasCondition(name);
    }

    /** Returns the names of all constants and known initial values, even of those that the formulas hold as numbers. */
    public Set<String> settable() {
        return origin.elaborator().elaborate(definition.text(), values).settable();
    }

    /** Tells whether the observed curves are those that an outside program gives. */
    public boolean isForProgram() {
        return origin.forProgram();
    }

    public TapeCompiler compiler() {
        return origin.compiler();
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
        Map<String, GivenValue> numbers = new LinkedHashMap<>();
        given.forEach((name, value) -> numbers.put(name, GivenValue.of(value)));
        return withGiven(numbers);
    }

    /** Does as {@link #withValues}, for numbers that may have been typed as decimals. */
    public CompiledModel withGiven(Map<String, GivenValue> given) {
        Map<String, GivenValue> all = new LinkedHashMap<>(values);
        given.forEach((name, value) -> {
            if (!Double.isFinite(value.nearest())) {
                throw definition
                        .text()
                        .error(0, "the value given for " + name + " is " + value.nearest() + "; give a finite number");
            }
            all.remove(name);
            all.put(name, value);
        });
        Settings settings = new Settings(definition);
        List<String> inFormulas = given.keySet().stream()
                .filter(name -> !settings.has(name) && !settings.hasCondition(name))
                .toList();
        if (inFormulas.isEmpty()) {
            given.forEach(settings::set);
            return new CompiledModel(origin, settings.definition(), derivations, all, fixed);
        }
        // The text is read again even for a constant in the port, for its value may be a mistake, as a negative lag is.
        Elaborator.Result result = origin.elaborator().elaborate(definition.text(), all);
        boolean sameFormulas =
                origin.inPort().containsAll(inFormulas) && origin.inPort().equals(result.inPort());
        Settings renewed = new Settings(
                sameFormulas
                        ? definition.with(
                                draft -> draft.constants = result.definition().constants())
                        : result.definition());
        given.keySet().forEach(name -> renewed.require(name, result.settable()));
        all.forEach(renewed::set);
        fixed.forEach(renewed::fix);
        return new CompiledModel(
                origin.withInPort(result.inPort()),
                renewed.definition(),
                sameFormulas ? derivations : new Derivations(),
                all,
                fixed);
    }

    @Override
    public Model withFixed(String name) {
        Settings settings = new Settings(definition);
        settings.require(name, settings.has(name) ? Set.of() : settable());
        settings.fix(name);
        List<String> all = Stream.concat(fixed.stream(), Stream.of(name)).toList();
        return new CompiledModel(origin, settings.definition(), derivations, values, all);
    }

    /** Returns this model with the kernels of another, whose text differs only in comments, starts and bounds. */
    public CompiledModel withKernelsOf(CompiledModel twin) {
        // The kernel of an sd is looked up by its tape, so the observations must be the twin's own.
        ModelDefinition shared = definition.with(draft -> draft.observations = twin.definition.observations());
        return new CompiledModel(origin, shared, twin.derivations, values, fixed);
    }

    /** Returns a model of other formulas, to be run as it is: setting a constant would bring back those of the text. */
    public CompiledModel withDefinition(ModelDefinition changed) {
        return new CompiledModel(origin.withInPort(Set.of()), changed, new Derivations(), values, fixed);
    }

    /** Returns this model with an unknown function that starts as a curve, linear between these points. */
    public CompiledModel withCurve(String name, double[] times, double[] curveValues) {
        Settings settings = new Settings(definition);
        settings.setCurve(name, new UnknownFunction.Curve(times.clone(), curveValues.clone()));
        return new CompiledModel(origin, settings.definition(), derivations, values, fixed);
    }
}
