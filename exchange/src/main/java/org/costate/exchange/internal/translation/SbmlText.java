package org.costate.exchange.internal.translation;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.costate.core.internal.text.Excerpts;
import org.costate.exchange.internal.math.MathTerm;
import org.costate.exchange.internal.math.Origin;
import org.costate.exchange.internal.sbml.SbmlModel;
import org.costate.exchange.internal.sbml.SbmlModel.Formula;
import org.costate.exchange.internal.sbml.SbmlModel.Quantity;

/** The translation of an SBML file that stands alone, for which the user says what is unknown and what is measured. */
public final class SbmlText {
    private final SbmlModel model;
    private final Origin origin;
    private final Translation translation;

    public SbmlText(SbmlModel model, List<String> estimated) {
        this.model = model;
        origin = new Origin(model.file());
        Map<String, Formula> starts = new LinkedHashMap<>();
        if (!estimated.isEmpty()) {
            Translation plain = new Translation(model, Set.of());
            new LinkedHashSet<>(estimated)
                    .forEach(id -> addUnknown(origin.placing(() -> plain.meaning(id)), plain, starts));
        }
        translation = new Translation(model, Set.of());
        starts.forEach((id, start) -> translation.declare(
                id,
                "parameter " + translation.name(id) + " = " + translation.printAtStart(start.term(), start.origin()),
                start.origin()));
    }

    /** Tells whether a file's name says that it is SBML. */
    public static boolean isSbml(Path file) {
        String name = file.toString().toLowerCase(Locale.ROOT);
        return name.endsWith(".xml") || name.endsWith(".sbml");
    }

    private void addUnknown(MathTerm named, Translation plain, Map<String, Formula> starts) {
        String id = named.text();
        Quantity quantity = model.quantities().get(id);
        if (quantity == null || plain.isDetermined(id)) {
            throw origin.error(
                    "`" + named + "` follows from a formula, so it cannot be estimated; name what that formula reads");
        }
        Formula start = model.initialValue(id).orElse(new Formula(MathTerm.ONE, quantity.origin()));
        String unknown = plain.isConstant(id) ? id : plain.newName(id + "_0");
        if (!unknown.equals(id)) {
            model.quantities().put(unknown, Quantity.parameter(unknown, MathTerm.ONE, quantity.origin()));
            model.initialAssignments().put(id, new Formula(MathTerm.name(unknown), quantity.origin()));
        }
        starts.put(unknown, start);
    }

    public Translation translation() {
        return translation;
    }

    /** Returns the ids that a column of data may measure: the species, and all else that changes. */
    public List<String> measurable() {
        return model.quantities().values().stream()
                .filter(quantity -> quantity.species() != null || !translation.isConstant(quantity.id()))
                .map(Quantity::id)
                .filter(translation::hasValue)
                .toList();
    }

    /** Returns the ids that a simulation prints unless it is asked for others. */
    public List<String> shownByDefault() {
        List<String> changing = measurable();
        return changing.isEmpty()
                ? model.quantities().keySet().stream()
                        .filter(translation::hasValue)
                        .toList()
                : changing;
    }

    /** Compares ids with the columns of their names. A model with no state needs some output, so it gets a default. */
    public void observe(List<String> ids) {
        for (String id : new LinkedHashSet<>(ids.isEmpty() && !translation.hasStates() ? shownByDefault() : ids)) {
            if (id.contains("(")) {
                throw origin.error(Excerpts.quote(id)
                        + " cannot name a column; observe an id, or import the model and write the formula");
            }
            translation.append(
                    "observe " + formula(id),
                    "",
                    Optional.ofNullable(model.quantities().get(id))
                            .map(Quantity::origin)
                            .orElse(origin));
        }
    }

    /** Returns the formula, in the model language, of an id, of {@code amount(S)} or of {@code concentration(S)}. */
    public String formula(String request) {
        return translation.print(origin.placing(() -> translation.meaning(request)), origin);
    }
}
