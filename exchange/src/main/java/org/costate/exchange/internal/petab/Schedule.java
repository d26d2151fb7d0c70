package org.costate.exchange.internal.petab;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.exchange.internal.math.MathTerm;
import org.costate.exchange.internal.math.Origin;
import org.costate.exchange.internal.petab.Design.Cell;
import org.costate.exchange.internal.petab.Design.Period;
import org.costate.exchange.internal.sbml.SbmlModel;
import org.costate.exchange.internal.sbml.SbmlModel.Formula;
import org.costate.exchange.internal.translation.Translation;
import org.jspecify.annotations.Nullable;

/**
 * Translates what the experiments change, and when. The first period gives initial values, and a later one is an event.
 * A constant that differs only in a pre-equilibration stays a constant, which {@code start steady} changes: that is
 * cheaper than a state.
 */
final class Schedule {
    private final Entities entities;
    private final Selections selections;
    private final SbmlModel model;
    private final List<Design> designs;
    private final int version;
    private final Origin origin;

    /** For each target, its changes by experiment, and there by the index of the period. */
    private final Map<String, Map<Integer, SortedMap<Integer, Formula>>> changes = new LinkedHashMap<>();

    /** The assignments of each experiment's first, second and later finite period, by target and experiment. */
    private final SortedMap<Integer, Map<String, Map<Integer, MathTerm>>> events = new TreeMap<>();

    private final List<Event> statements = new ArrayList<>();
    private final Set<String> readByConstants = new HashSet<>();
    private final MathTerm start;
    private final MathTerm rests;

    private record Event(@Nullable MathTerm instant, Map<String, MathTerm> assignments) {}

    Schedule(Entities entities, Selections selections, List<Design> designs, ProblemFile problem) {
        this.entities = entities;
        this.selections = selections;
        this.designs = designs;
        model = entities.model();
        version = problem.version();
        origin = new Origin(problem.path().toString());
        IntStream.range(0, designs.size()).forEach(this::collect);
        findWhatConstantsRead();
        List.copyOf(changes.keySet()).forEach(this::translate);
        events.forEach(this::addEvent);
        start = selections.byExperiment("t0", each(design -> MathTerm.number(design.start())), origin);
        rests = selections.byExperiment(
                "preequilibrated", each(design -> MathTerm.number(design.rests() ? 1 : 0)), origin);
    }

    private Map<Integer, MathTerm> each(Function<Design, MathTerm> cell) {
        Map<Integer, MathTerm> cells = new TreeMap<>();
        IntStream.range(0, designs.size()).forEach(index -> cells.put(index, cell.apply(designs.get(index))));
        return cells;
    }

    private void collect(int experiment) {
        List<Period> periods = designs.get(experiment).periods();
        for (int period = 0; period < periods.size(); period++) {
            for (Map.Entry<String, Cell> change : periods.get(period).changes().entrySet()) {
                TsvRow row = change.getValue().row();
                MathTerm value = PetabFormula.parse(row, change.getValue().column(), id -> entities.symbol(id, row));
                Formula earlier = changes.computeIfAbsent(entities.target(change.getKey(), row), id -> new TreeMap<>())
                        .computeIfAbsent(experiment, index -> new TreeMap<>())
                        .put(period, new Formula(value, row.origin()));
                if (earlier != null) {
                    throw row.error(change.getKey() + " is changed twice at one instant, under two names; keep one");
                }
            }
        }
    }

    private void findWhatConstantsRead() {
        Deque<String> waiting = new ArrayDeque<>(model.initialAssignments().keySet());
        waiting.removeIf(id -> !entities.isConstant(id));
        while (!waiting.isEmpty()) {
            String id = waiting.remove();
            Stream.ofNullable(model.assignmentRules()
                            .getOrDefault(id, model.initialAssignments().get(id)))
                    .flatMap(formula -> formula.term().names().stream())
                    .filter(readByConstants::add)
                    .forEach(waiting::add);
        }
    }

    private SortedMap<Integer, Formula> changesOf(String target, int experiment) {
        return changes.getOrDefault(target, Map.of()).getOrDefault(experiment, Collections.emptySortedMap());
    }

    /** Tells whether a formula has one value for all time in each experiment. */
    private boolean isFixed(MathTerm term) {
        return term.parts().noneMatch(MathTerm.TIME::equals)
                && term.names().stream().allMatch(id -> entities.isConstant(id) && !changes.containsKey(id));
    }

    /**
     * An event of the model must see a change as one. In format 2 a change leaves initial assignments as they were,
     * which only that of a state does.
     */
    private boolean staysConstant(String target) {
        SbmlModel.Kind kind =
                Objects.requireNonNull(model.quantities().get(target)).kind();
        boolean mayDifferAtRest = model.events().isEmpty()
                && (version == 1 || (kind == SbmlModel.Kind.PARAMETER && !readByConstants.contains(target)));
        return entities.isConstant(target)
                && kind != SbmlModel.Kind.SPECIES
                && IntStream.range(0, designs.size()).allMatch(experiment -> {
                    boolean resting = designs.get(experiment).rests();
                    SortedMap<Integer, Formula> later =
                            changesOf(target, experiment).tailMap(1);
                    return (resting && mayDifferAtRest)
                            ? later.tailMap(2).isEmpty()
                                    && later.values().stream().allMatch(value -> isFixed(value.term()))
                            : later.isEmpty() && !(resting && version == 1);
                });
    }

    private void translate(String target) {
        boolean staysConstant = staysConstant(target);
        Origin place = IntStream.range(0, designs.size())
                .boxed()
                .flatMap(experiment -> changesOf(target, experiment).values().stream())
                .findFirst()
                .orElseThrow()
                .origin();
        Map<Integer, MathTerm> initial = new TreeMap<>();
        Map<Integer, MathTerm> atRest = new TreeMap<>();
        for (int experiment = 0; experiment < designs.size(); experiment++) {
            Design design = designs.get(experiment);
            MathTerm first = initialValue(target, experiment, 0, place);
            Map<Integer, MathTerm> later = laterValues(target, experiment, place);
            if (staysConstant && design.rests()) {
                atRest.put(experiment, first);
                initial.put(experiment, later.getOrDefault(1, first));
                continue;
            }
            initial.put(experiment, first);
            for (Map.Entry<Integer, MathTerm> change : later.entrySet()) {
                events.computeIfAbsent(change.getKey() - (design.rests() ? 1 : 0), index -> new LinkedHashMap<>())
                        .computeIfAbsent(target, id -> new TreeMap<>())
                        .put(experiment, change.getValue());
            }
        }
        MathTerm value = staysConstant
                ? selections.forConstant(target, initial, atRest, place)
                : selections.byExperiment(target + "_initial", initial, place);
        if (value.equals(MathTerm.name(target))) {
            model.initialAssignments().remove(target);
        } else {
            model.initialAssignments().put(target, new Formula(value, place));
        }
    }

    /** Returns the value that a period gives as if it were the first, or else the model's own. */
    private MathTerm initialValue(String target, int experiment, int period, Origin place) {
        Formula given = changesOf(target, experiment).get(period);
        if (given == null) {
            return model.initialValue(target)
                    .orElseThrow(() -> place.error(target + " has no value in the model, and none at the start of "
                            + designs.get(experiment).name() + "; give it one"))
                    .term();
        } else if (!isFixed(given.term())) {
            throw given.origin()
                    .error("the initial value of " + target + " reads the time, or something that the model or"
                            + " a condition changes; write it with numbers and parameters");
        }
        return given.term();
    }

    /** In format 1, a constant that the simulation's condition leaves open has the model's value again. */
    private Map<Integer, MathTerm> laterValues(String target, int experiment, Origin place) {
        SortedMap<Integer, Formula> own = changesOf(target, experiment);
        if (version == 1 && designs.get(experiment).rests()) {
            boolean isSpecies =
                    Objects.requireNonNull(model.quantities().get(target)).species() != null;
            boolean isSet = own.containsKey(1) || (entities.isConstant(target) && !isSpecies);
            return isSet ? Map.of(1, initialValue(target, experiment, 1, place)) : Map.of();
        }
        Map<Integer, MathTerm> values = new TreeMap<>();
        own.tailMap(1).forEach((period, formula) -> values.put(period, formula.term()));
        return values;
    }

    /** An experiment that has no such period, or does not change a target in it, assigns the target to itself. */
    private void addEvent(int index, Map<String, Map<Integer, MathTerm>> targets) {
        String suffix = "_period" + (index + 1);
        Map<String, MathTerm> assignments = new LinkedHashMap<>();
        Map<Integer, MathTerm> instants = new TreeMap<>();
        targets.forEach((target, values) -> {
            Map<Integer, MathTerm> cells = each(design -> MathTerm.name(target));
            cells.putAll(values);
            assignments.put(target, selections.byExperiment(target + suffix, cells, origin));
            for (int experiment : values.keySet()) {
                Design design = designs.get(experiment);
                instants.put(
                        experiment,
                        MathTerm.number(design.periods()
                                .get(index + (design.rests() ? 1 : 0))
                                .time()));
            }
        });
        keepConcentrations(assignments);
        statements.add(
                new Event(index == 0 ? null : selections.byExperiment("t" + suffix, instants, origin), assignments));
    }

    /** A change of size keeps concentrations in PEtab, and amounts in SBML, whose rule the translation applies. */
    private void keepConcentrations(Map<String, MathTerm> assignments) {
        new LinkedHashMap<>(assignments).forEach((compartment, size) -> {
            for (String species : entities.concentrationsIn(compartment)) {
                MathTerm value = assignments.getOrDefault(species, MathTerm.name(species));
                assignments.put(species, origin.placing(() -> value.times(size).over(MathTerm.name(compartment))));
            }
        });
    }

    /** Returns the ids that events assign. */
    Set<String> assigned() {
        return statements.stream()
                .flatMap(event -> event.assignments().keySet().stream())
                .collect(Collectors.toSet());
    }

    /** Sets the initial instant, before any formula is printed. */
    void startIn(Translation translation) {
        translation.startAt(start, origin);
    }

    void writeTo(Translation translation) {
        if (translation.hasStates() && !rests.equals(MathTerm.ZERO)) {
            String condition = rests.equals(MathTerm.ONE) ? "" : " if " + translation.print(rests, origin) + " == 1";
            String changed = selections.changesAtRest().entrySet().stream()
                    .map(change ->
                            translation.name(change.getKey()) + " = " + translation.print(change.getValue(), origin))
                    .collect(Collectors.joining(", "));
            translation.addEvent(
                    "start steady" + condition + (changed.isEmpty() ? "" : " with " + changed),
                    "pre-equilibration",
                    origin);
        }
        for (Event event : statements) {
            String instant = event.instant() == null ? "start" : translation.print(event.instant(), origin);
            translation.addEvent(
                    "at " + instant + ": " + translation.assignments(event.assignments(), origin), "", origin);
        }
    }
}
