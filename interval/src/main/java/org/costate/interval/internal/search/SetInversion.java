package org.costate.interval.internal.search;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.ConstantInlining;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.text.Numbers;
import org.costate.core.internal.text.Setting;
import org.costate.estimation.internal.binding.Binding;
import org.costate.estimation.internal.binding.Measurements;
import org.costate.interval.Box;
import org.costate.interval.Integration;
import org.costate.interval.Interval;
import org.costate.interval.Inversion;
import org.costate.interval.Limits;
import org.costate.interval.Outcome;
import org.costate.interval.Paving;
import org.costate.interval.Precision;
import org.costate.interval.internal.inclusion.IntervalFormula;
import org.costate.interval.internal.problem.ParameterRanges;
import org.jspecify.annotations.Nullable;

/**
 * The search for all parameters that agree with the data. It can be run in parts, anywhere: the findings of all 2^depth
 * parts, merged in order, equal those of the whole, unless a limit stops one; then they still cover every solution.
 */
public final class SetInversion {

    /** What the boxes of one level may hand down, in bytes. It bears on the order of the search only. */
    private static final long MEMORY = 1 << 27;

    private static final int PROBES = 5;

    /** The Taylor models of a paving have up to this order and so many terms. */
    private static final int ORDER = 4;

    private static final int MOST_TERMS = 70;

    /** A paving with no inner box is searched for one point that agrees: from so many boxes, and with so many tests. */
    private static final int WITNESS_BOXES = 16;

    private static final int WITNESS_TESTS = 256;

    /** The reports are bounded box by box on so many boxes even when time is up, which takes a moment. */
    private static final int REPORTS_WHEN_LATE = 10_000;

    private static final Precision PAVING_PRECISION = Precision.percent(1);

    private final Constraints constraints;
    private final List<Measurements> experiments;
    private final Integration integration;
    private final long heaviest;
    private final Interval[] root;
    private final Precision precision;
    private final Precision hullPrecision;
    private final Resolution resolution;
    private final Function<SearchBudget, BoxClassifier<OpenConstraints>> newClassifier;
    private @Nullable HullSearch hullSearch;

    /** Checks a problem, and prepares its searches. Without a precision, each has its usual one. */
    public SetInversion(
            Model compiled, Dataset data, @Nullable Precision precision, int outliers, Integration integration) {
        ModelDefinition definition =
                ConstantInlining.of(CompiledModel.of(compiled).definition());
        // A model that is refused is so before its data is looked at.
        ParameterRanges.of(definition, slot -> true);
        this.experiments = Binding.forFit(definition, data);
        this.constraints = Constraints.of(definition, experiments, outliers);
        this.integration = integration;
        this.root = constraints.sides().ranges();
        this.precision = Objects.requireNonNullElse(precision, PAVING_PRECISION);
        this.resolution = Resolution.ofUnknowns(this.precision, root);
        this.hullPrecision = Objects.requireNonNullElse(precision, HullSearch.USUAL_PRECISION);
        int readings = constraints.readings().size();
        long models = definition.states().isEmpty() ? 0 : OpenConstraints.bytesOf(readings, MOST_TERMS);
        this.heaviest = 2L * Integer.BYTES * readings + Math.min(models, OpenConstraints.LARGEST_MODELS);
        if (definition.states().isEmpty()) {
            List<IntervalFormula> observed =
                    IntervalFormula.allOf(definition.equations().observed());
            this.newClassifier = budget -> new FormulaClassifier(
                    constraints, observed, CompiledModel.of(compiled).compiler());
        } else {
            Predictor.Plan plan = Predictor.Plan.of(constraints, integration);
            this.newClassifier = budget ->
                    new FlowClassifier(new Predictor(plan, ORDER, MOST_TERMS, budget::shouldStop), resolution);
        }
    }

    /** Searches one of the 2^depth sub-boxes that so many bisections make; depth 0 and index 0 give the whole. */
    public BisectionResult search(int depth, long index, Limits limits) {
        return search(depth, index, new SearchBudget(limits), MEMORY);
    }

    BisectionResult search(int depth, long index, SearchBudget budget, long memory) {
        Bisection<OpenConstraints> bisection =
                new Bisection<>(resolution, () -> newClassifier.apply(budget), budget, budget::shouldStop);
        bisection.restrictTo(depth, index);
        bisection.limitMemory(memory, heaviest, OpenConstraints::bytesOf);
        bisection.search(
                List.<Interval[]>of(root),
                OpenConstraints.all(constraints),
                budget.mostBoxes(),
                knowledge -> OpenConstraints.NOTHING);
        return bisection.findings();
    }

    /** Paves the whole set on this machine. */
    public Inversion pave(Limits limits) {
        SearchBudget budget = new SearchBudget(limits);
        return conclude(search(0, 0, budget, MEMORY), budget);
    }

    /** Turns the findings of the whole search into its result. */
    public Inversion conclude(BisectionResult findings, SearchBudget budget) {
        Reports reports = new Reports(Reports.plan(constraints));
        Interval[] bounds =
                Collections.nCopies(reports.names().size(), Interval.EMPTY).toArray(Interval[]::new);
        List<Interval[]> boxes =
                findings.leaves().stream().map(BisectionResult.Leaf::kept).toList();
        for (int index = 0; bounds.length > 0 && index < boxes.size(); index++) {
            // Once time is up, one box around all that remain will do.
            boolean late = index >= REPORTS_WHEN_LATE && budget.shouldStop();
            bounds = Boxes.hull(
                    bounds, reports.ranges(late ? Boxes.hull(boxes.subList(index, boxes.size())) : boxes.get(index)));
            index = late ? boxes.size() : index;
        }
        return result(
                findings,
                new Box(reports.names(), List.of(bounds)),
                witness(findings, budget),
                "every undecided box is narrower than the precision, " + precision);
    }

    private synchronized HullSearch hullSearch() {
        if (hullSearch == null) {
            hullSearch = new HullSearch(constraints, hullPrecision, integration);
        }
        return hullSearch;
    }

    /** Returns what examines the boxes of {@link #hull} on one thread. */
    public HullProbe newProbe(SearchBudget budget) {
        return hullSearch().newProbe(budget);
    }

    /** Finds the hull alone. */
    public Inversion hull(SearchBudget budget, Rounds<HullProbe.Task, HullProbe.Finding> rounds) {
        HullSearch.Result found = hullSearch().search(budget, rounds);
        String message = found.tight()
                ? "each face of the hull is within " + hullPrecision + " of a point that is proved to agree"
                : "cutting boxes would move no face of the hull by " + hullPrecision
                        + ", but not every face is proved to be that near a solution";
        return result(
                found.boxes(),
                found.reports(),
                found.witness().isEmpty() ? witness(found.boxes(), budget) : found.witness(),
                message);
    }

    /** Returns a point that agrees, for some values of the uncertain constants and some course of the inputs, or none. */
    private Map<String, Double> witness(BisectionResult findings, SearchBudget budget) {
        List<BisectionResult.Leaf> leaves = findings.leaves();
        BoxAxes quantities = constraints.quantities();
        for (BisectionResult.Leaf leaf : leaves) {
            Interval[] speck = leaf.inner()
                    ? quantities.speck(IntStream.range(0, quantities.names().size())
                            .mapToDouble(
                                    side -> (side < root.length ? leaf.kept() : quantities.ranges())[side].midpoint())
                            .toArray())
                    : null;
            if (speck != null
                    && IntStream.range(0, root.length).allMatch(side -> leaf.kept()[side].contains(speck[side]))) {
                return quantities.named(speck);
            }
        }
        if (leaves.isEmpty() || budget.shouldStop()) {
            return Map.of();
        }
        List<Interval[]> boxes = new ArrayList<>();
        boxes.add(Boxes.hull(leaves.stream().map(BisectionResult.Leaf::kept).toList()));
        spreadOver(leaves, WITNESS_BOXES - 1).forEach(leaf -> boxes.add(leaf.kept()));
        Constraints exact = Constraints.of(ExactInputs.of(constraints.model()), experiments, constraints.outliers());
        return new HullSearch(exact, HullSearch.USUAL_PRECISION, integration).witness(boxes, WITNESS_TESTS, budget);
    }

    /** Returns up to so many leaves, evenly spread over a list. */
    private static Stream<BisectionResult.Leaf> spreadOver(List<BisectionResult.Leaf> leaves, int most) {
        int count = Math.min(most, leaves.size());
        return IntStream.range(0, count).mapToObj(index -> leaves.get((int) ((index + 0.5) / count * leaves.size())));
    }

    private Inversion result(BisectionResult findings, Box reports, Map<String, Double> witness, String ifComplete) {
        List<String> names = constraints.sides().names();
        Paving paving = BisectionResult.paving(names, findings.leaves());
        Collection<List<BisectionResult.Leaf>> groups = Components.of(findings.leaves());
        List<Paving> parts = groups.size() == 1
                ? List.of(paving)
                : groups.stream()
                        .map(group -> BisectionResult.paving(names, group))
                        .map(component -> Map.entry(-component.outerVolume(), component))
                        .sorted(Map.Entry.comparingByKey())
                        .map(Map.Entry::getValue)
                        .toList();
        List<Paving> components = new ExaminedComponents(parts, reports, witness);
        if (findings.leaves().isEmpty()) {
            return new Inversion(Outcome.INCONSISTENT, blame(findings), paving, components, findings.tested());
        }
        boolean complete = findings.stopped().isEmpty();
        String message = complete
                ? ifComplete + difficulty(findings)
                : "the search stopped because " + findings.stopped() + "; the boxes still cover every solution";
        return new Inversion(
                complete ? Outcome.COMPLETE : Outcome.STOPPED, message, paving, components, findings.tested());
    }

    /** Tries a few undecided boxes again, lest a model that cannot be integrated pass for data that says little. */
    private String difficulty(BisectionResult findings) {
        List<BisectionResult.Leaf> undecided =
                findings.leaves().stream().filter(leaf -> !leaf.inner()).toList();
        BoxClassifier<OpenConstraints> classifier = newClassifier.apply(new SearchBudget(Limits.defaults()));
        return spreadOver(undecided, PROBES)
                .flatMap(leaf ->
                        classifier.difficulty(constraints.sides().speck(new Scales(root).middle(leaf.kept()))).stream())
                .findFirst()
                .map(cause -> ". Some are undecided because on them " + cause)
                .orElse("");
    }

    private String blame(BisectionResult findings) {
        List<Map.Entry<Integer, Long>> culprits =
                new ArrayList<>(findings.ruledOut().entrySet());
        culprits.sort(Map.Entry.<Integer, Long>comparingByValue().reversed());
        String next = culprits.size() > 1 ? ", and then " + describe(culprits.get(1)) : "";
        return "no parameter value in the ranges agrees with the data. The measurement that ruled out the most is "
                + describe(culprits.get(0)) + next + ". Check the data and the ranges, give a wider bound after"
                + " \"within\", or tolerate bad measurements with "
                + Setting.OUTLIERS.to(Integer.toString(constraints.outliers() + 1));
    }

    private String describe(Map.Entry<Integer, Long> culprit) {
        double percent = 100 * Math.scalb((double) culprit.getValue(), -BisectionResult.WHOLE);
        return constraints.readings().get(culprit.getKey()).describe() + " with about " + Numbers.rounded(percent, 3)
                + "% of the volume";
    }
}
