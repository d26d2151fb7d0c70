package org.costate.interval.internal.search;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.ConstantInlining;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.text.Numbers;
import org.costate.core.internal.text.Setting;
import org.costate.estimation.internal.binding.Binding;
import org.costate.interval.Integration;
import org.costate.interval.Interval;
import org.costate.interval.Inversion;
import org.costate.interval.Limits;
import org.costate.interval.Outcome;
import org.costate.interval.Paving;
import org.costate.interval.Precision;
import org.costate.interval.internal.flow.ValidatedModel;
import org.costate.interval.internal.inclusion.IntervalFormula;
import org.costate.interval.internal.problem.EnclosedExperiment;
import org.costate.interval.internal.problem.ParameterRanges;
import org.costate.interval.internal.problem.SegmentGrid;

/**
 * The search for all parameters that agree with the data. It can be run in parts, anywhere: the findings of all 2^depth
 * parts, merged in order, equal those of the whole, unless a limit stops one; then they still cover every solution.
 */
public final class SetInversion {

    /** What the boxes of one level may hand down, in bytes. It bears on the order of the search only. */
    private static final long MEMORY = 1 << 27;

    private static final int PROBES = 5;

    private final Constraints constraints;
    private final long heaviest;
    private final Interval[] root;
    private final Precision precision;
    private final Function<SearchBudget, BoxClassifier<OpenConstraints>> newClassifier;

    /** Checks a problem, and prepares its search. */
    public SetInversion(Model compiled, Dataset data, Precision precision, int outliers, Integration integration) {
        ModelDefinition definition =
                ConstantInlining.of(CompiledModel.of(compiled).definition());
        Interval[] ranges = ParameterRanges.of(definition, slot -> true);
        int[] unknowns = ParameterRanges.unknowns(definition);
        if (unknowns.length == 0) {
            throw definition.text().error(0, "the model has no unknown. Declare one, as in \"parameter k in [0, 1]\".");
        }
        List<EnclosedExperiment> experiments =
                EnclosedExperiment.allOf(definition, Binding.forFit(definition, data), ranges);
        Constraints found = Constraints.of(experiments, unknowns, outliers);
        if (outliers >= found.readings().size()) {
            throw new InputException(outliers + " outliers among "
                    + found.readings().size() + " measurements would leave none to agree with; allow fewer");
        }

        this.constraints = found;
        this.root = found.unknowns().ranges();
        this.precision = precision;
        int readings = found.readings().size();
        long models = definition.states().isEmpty() ? 0 : OpenConstraints.bytesOf(readings, FlowClassifier.MOST_TERMS);
        this.heaviest = 2L * Integer.BYTES * readings + Math.min(models, OpenConstraints.LARGEST_MODELS);
        double[] finest = Bisection.widths(precision, root);
        if (definition.states().isEmpty()) {
            List<IntervalFormula> observed =
                    IntervalFormula.allOf(definition.equations().observed());
            this.newClassifier = budget -> new FormulaClassifier(
                    found, observed, CompiledModel.of(compiled).compiler());
        } else {
            ValidatedModel dynamics =
                    ValidatedModel.of(definition, EnclosedExperiment.hullOf(experiments), integration);
            List<SegmentGrid> schedules = experiments.stream()
                    .map(experiment -> new SegmentGrid(
                            experiment, new double[0], experiment.data().end()))
                    .toList();
            this.newClassifier = budget -> new FlowClassifier(found, schedules, dynamics, finest, budget::shouldStop);
        }
    }

    /** Searches one of the 2^depth sub-boxes that so many bisections make; depth 0 and index 0 give the whole. */
    public BisectionResult search(int depth, long index, Limits limits) {
        return search(depth, index, limits, MEMORY);
    }

    BisectionResult search(int depth, long index, Limits limits, long memory) {
        SearchBudget budget = new SearchBudget(limits);
        Bisection<OpenConstraints> bisection = new Bisection<>(
                Bisection.widths(precision, root), () -> newClassifier.apply(budget), budget, budget::shouldStop);
        bisection.restrictTo(depth, index);
        bisection.limitMemory(memory, heaviest, OpenConstraints::bytesOf);
        OpenConstraints all = new OpenConstraints(
                IntStream.range(0, constraints.readings().size()).toArray(), 0, List.of(), root);
        bisection.search(List.<Interval[]>of(root), all, limits.boxes(), knowledge -> OpenConstraints.NOTHING);
        return bisection.findings();
    }

    /** Turns the findings of the whole search into its result. */
    public Inversion conclude(BisectionResult findings) {
        List<String> names = constraints.unknowns().names();
        Paving paving = BisectionResult.paving(names, findings.leaves());
        Collection<List<BisectionResult.Leaf>> groups = Components.of(findings.leaves());
        List<Paving> components = groups.size() == 1
                ? List.of(paving)
                : groups.stream()
                        .map(group -> BisectionResult.paving(names, group))
                        .map(component -> Map.entry(-component.outerVolume(), component))
                        .sorted(Map.Entry.comparingByKey())
                        .map(Map.Entry::getValue)
                        .toList();
        if (findings.leaves().isEmpty()) {
            return new Inversion(Outcome.INCONSISTENT, blame(findings), paving, components, findings.tested());
        }
        boolean complete = findings.stopped().isEmpty();
        String message = complete
                ? "every undecided box is narrower than the precision, " + precision + difficulty(findings)
                : "the search stopped because " + findings.stopped() + "; the boxes still cover every solution";
        return new Inversion(
                complete ? Outcome.COMPLETE : Outcome.STOPPED, message, paving, components, findings.tested());
    }

    /** Tries a few undecided boxes again, lest a model that cannot be integrated pass for data that says little. */
    private String difficulty(BisectionResult findings) {
        List<BisectionResult.Leaf> undecided =
                findings.leaves().stream().filter(leaf -> !leaf.inner()).toList();
        BoxClassifier<OpenConstraints> classifier = newClassifier.apply(new SearchBudget(Limits.defaults()));
        int probes = Math.min(PROBES, undecided.size());
        return IntStream.range(0, probes)
                .mapToObj(probe -> undecided.get((int) ((probe + 0.5) / probes * undecided.size())))
                .flatMap(leaf -> classifier.difficulty(leaf.cell()).stream())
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
        return constraints.readings().get(culprit.getKey()).describe() + " with " + Numbers.rounded(percent, 3)
                + "% of the volume";
    }
}
