package org.costate.exchange.internal.translation;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.costate.core.Warning;
import org.costate.exchange.internal.math.MathTerm;
import org.costate.exchange.internal.math.Origin;
import org.costate.exchange.internal.math.TermPrinter;
import org.costate.exchange.internal.math.UnplacedException;
import org.costate.exchange.internal.sbml.SbmlModel;
import org.costate.exchange.internal.sbml.SbmlModel.Firing;
import org.costate.exchange.internal.sbml.SbmlModel.Lambda;
import org.costate.exchange.internal.sbml.SbmlModel.Reaction;
import org.costate.exchange.internal.sbml.SbmlModel.Species;
import org.costate.exchange.internal.translation.Sheet.Section;
import org.costate.exchange.internal.translation.Variable.Role;

/**
 * Writes an SBML model in the model language. Make all changes to the {@link SbmlModel} first. Then add statements, with
 * formulas printed by this translation, and take the text last.
 */
public final class Translation {
    private final SbmlModel model;
    private final Set<String> declared = new HashSet<>();
    private final List<Warning> warnings;
    private final NameTable names;
    private final Roles roles;
    private final VariableTable variables;
    private final TermExpansion expansion;
    private final StartValues start;
    private final TermPrinter printer;
    private final Sheet sheet = new Sheet();
    private boolean finished;

    /**
     * Begins a translation.
     *
     * @param assigned the quantities that added statements will {@link #assignments assign}, which must be states
     */
    public Translation(SbmlModel given, Set<String> assigned) {
        names = new NameTable(given);
        model = Rewrites.of(given, assigned, names);
        warnings = given.warnings();
        roles = new Roles(model, assigned);
        variables = new VariableTable(model, roles, names);
        expansion = new TermExpansion(model, variables, names);
        start = new StartValues(variables, names);
        printer = new TermPrinter(names::of);
    }

    /** Returns the name of an id in the text: the id itself, unless the language reserves that. */
    public String name(String id) {
        return names.of(id);
    }

    /** Returns a name that nothing has, for an added statement. */
    public String newName(String wanted) {
        return names.fresh(wanted);
    }

    /** Tells whether a quantity keeps its value for all time. */
    public boolean isConstant(String id) {
        return variables.all().containsKey(id) && variables.get(id).role == Role.CONSTANT;
    }

    /** Tells whether an assignment rule or an algebraic rule gives a quantity its values. */
    public boolean isDetermined(String id) {
        return roles.of(id) == Role.DEFINITION || roles.of(id) == Role.ALGEBRAIC;
    }

    boolean hasValue(String id) {
        return variables.get(id).formula != null;
    }

    public boolean hasStates() {
        return variables.all().values().stream()
                .anyMatch(variable -> variable.role == Role.STATE || variable.role == Role.ALGEBRAIC);
    }

    /** Starts the model at another instant than 0, given in its constants. Call this before anything is printed. */
    public void startAt(MathTerm instant, Origin origin) {
        start.setInstant(origin.placing(() -> expansion.of(instant)));
    }

    /** Prints a formula in the model's ids. */
    public String print(MathTerm term, Origin origin) {
        return origin.placing(() -> number(term));
    }

    /** Prints the value that a formula has at the start, which may stand wherever a parameter may. */
    public String printAtStart(MathTerm term, Origin origin) {
        return origin.placing(() -> printer.number(start.of(expansion.of(term))));
    }

    /** Prints what follows the colon of an event that gives ids these values. */
    public String assignments(Map<String, MathTerm> values, Origin origin) {
        return origin.placing(() -> new EventAssignments(model, variables)
                .assignments(values).entrySet().stream()
                        .map(entry -> name(entry.getKey()) + " = " + number(entry.getValue()))
                        .collect(Collectors.joining(", ")));
    }

    /** Has a statement declare a quantity that {@link #isConstant is constant}, in place of its value in the model. */
    public void declare(String id, String statement, Origin origin) {
        declared.add(id);
        sheet.add(
                statement.startsWith("parameter ") ? Section.PARAMETERS : Section.CONSTANTS,
                statement,
                variables.get(id).note,
                origin);
    }

    /** Adds an event. Among the events of one instant, it runs before those of the model. */
    public void addEvent(String statement, String note, Origin origin) {
        sheet.add(Section.EVENTS, statement, note, origin);
    }

    /** Adds a statement at the end of the text. */
    public void append(String statement, String note, Origin origin) {
        sheet.add(Section.OBSERVATIONS, statement, note, origin);
    }

    /** Returns the text to compile. Its comments tell the engine's messages which place in which file to name. */
    public String text() {
        return finish().text(model.title(), warnings, true);
    }

    /** Returns the text for a person to edit. */
    public String editableText() {
        return finish().text(model.title(), warnings, false);
    }

    /** Returns the formula of an id, of {@code amount(S)} or of {@code concentration(S)}. */
    MathTerm meaning(String request) {
        Matcher call = Pattern.compile("(amount|concentration)\\((.*)\\)").matcher(request);
        if (!call.matches()) {
            return MathTerm.name(variables.get(request).id);
        }
        String id = variables.get(call.group(2).strip()).id;
        Species species = variables
                .species(id)
                .orElseThrow(() -> new UnplacedException("`" + id + "` is no species; name it alone"));
        if (call.group(1).equals("amount")) {
            return MathTerm.name(variables.kept(id)).times(variables.keptSize(id));
        }
        return species.idIsAmount() ? MathTerm.name(id).over(MathTerm.name(species.compartment())) : MathTerm.name(id);
    }

    private MathTerm prepared(MathTerm term) {
        return start.withHistory(expansion.of(term));
    }

    private String number(MathTerm term) {
        return printer.number(prepared(term));
    }

    private Sheet finish() {
        if (!finished) {
            finished = true;
            model.functions().forEach(this::writeFunction);
            model.events().forEach(this::writeEvent);

            model.algebraicRules()
                    .forEach(rule -> sheet.add(
                            Section.EQUATIONS, "0 = " + print(rule.term(), rule.origin()), "", rule.origin()));
            model.reactions().forEach(this::writeReaction);
            Set<String> reactions = model.reactions().stream().map(Reaction::id).collect(Collectors.toSet());
            new DeclarationWriter(sheet, start, printer, declared, expansion::isRead)
                    .write(variables.all().values().stream()
                            .filter(variable -> !reactions.contains(variable.id) || expansion.isRead(variable.id))
                            .toList());
        }
        return sheet;
    }

    private void writeFunction(String id, Lambda function) {
        if (!expansion.isInlined(id)) {
            String head = printer.number(MathTerm.call(
                    id, function.arguments().stream().map(MathTerm::name).toList()));
            sheet.add(
                    Section.FUNCTIONS,
                    "function " + head + " = " + printer.number(Objects.requireNonNull(function.body())),
                    function.note(),
                    function.origin());
        }
    }

    private void writeReaction(Reaction reaction) {
        if (reaction.rate() != null) {
            MathTerm rate = expansion.isRead(reaction.id()) ? MathTerm.name(reaction.id()) : reaction.rate();
            String note = reaction.id() + (reaction.note().isEmpty() ? "" : ": " + reaction.note());
            reaction.origin()
                    .placing(() -> new ReactionWriter(variables, roles)
                            .statement(reaction, rate, term -> printer.factor(prepared(term)), this::number))
                    .ifPresent(statement -> sheet.add(Section.REACTIONS, statement, note, reaction.origin()));
        }
    }

    private void writeEvent(SbmlModel.Event event) {
        Firing firing = event.firing();
        Origin origin = event.origin();
        StringBuilder head =
                new StringBuilder("when " + origin.placing(() -> printer.condition(prepared(firing.trigger()))));
        Optional.ofNullable(firing.delay())
                .ifPresent(delay -> head.append(" after ").append(print(delay, origin)));
        Optional.ofNullable(firing.priority())
                .ifPresent(priority -> head.append(", priority ").append(print(priority, origin)));
        // These two matter only if something can happen between the trigger and the assignments.
        boolean waits = firing.delay() != null || model.events().size() > 1;
        head.append(firing.initially() ? ", initially" : "")
                .append(waits && !firing.persistent() ? ", cancellable" : "")
                .append(waits && firing.earlyValues() ? ", early values" : "");
        sheet.add(Section.EVENTS, head + ": " + assignments(event.assignments(), origin), event.note(), origin);
    }
}
