package org.costate.interval.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.Constant;
import org.costate.core.internal.model.ConstantInlining;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.ParameterSlot;
import org.costate.core.internal.text.Setting;
import org.costate.interval.Box;
import org.costate.interval.Image;
import org.costate.interval.Interval;
import org.costate.interval.Limits;
import org.costate.interval.Outcome;
import org.costate.interval.Paving;
import org.costate.interval.Precision;
import org.costate.interval.internal.inclusion.Inclusion;
import org.costate.interval.internal.inclusion.IntervalFormula;
import org.costate.interval.internal.inclusion.Valuation;
import org.costate.interval.internal.problem.ParameterRanges;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.TapeCompiler;

/** ImageSP: mince the set, bound the reports on each small box, and cover the union of those bounds by a paving. */
public final class DirectImage {
    /** Covering goes on to this many boxes even when time is up, which takes a moment and gives a shape. */
    private static final int FEWEST_BOXES = 1024;

    private final ModelDefinition model;
    private final TapeCompiler compiler;
    private final Precision precision;
    private final SearchBudget budget;

    public DirectImage(Model compiled, Precision precision, Limits limits) {
        this.model = ConstantInlining.of(CompiledModel.of(compiled).definition());
        this.compiler = CompiledModel.of(compiled).compiler();
        this.precision = precision;
        this.budget = new SearchBudget(limits);
        if (model.reports().isEmpty()) {
            throw model.text().error(0, "the model has no report to take the image by. Add \"report NAME = formula\".");
        }
        for (int first = 0; first < model.firsts().size(); first++) {
            if (model.equations().reports().reads(Port.PARAMETER, model.slots().size() + first)) {
                throw model.text()
                        .error(
                                0,
                                "a report uses first(" + model.firsts().get(first)
                                        + "), but an image is taken without data. Write its value as a constant.");
            }
        }
        for (int index = 0; index < model.constants().size(); index++) {
            Constant constant = model.constants().get(index);
            if (constant.value() == null
                    && model.equations().reports().reads(Port.PARAMETER, model.firstConstant() + index)) {
                throw model.text()
                        .error(
                                constant.line(),
                                "a report uses " + constant.name()
                                        + ", a constant per experiment, but an image is taken without data. Give "
                                        + Setting.SET.to(constant.name(), "VALUE") + ".");
            }
        }
    }

    /** Takes the image of a paving over any of the model's slots; the others keep their whole ranges. */
    public Image of(Paving paving) {
        List<String> names = model.slots().stream().map(ParameterSlot::name).toList();
        for (String name : paving.names()) {
            if (!names.contains(name)) {
                throw new InputException("the paving bounds " + name + ", which is none of the model's " + names);
            }
        }
        int[] given = paving.names().stream().mapToInt(names::indexOf).toArray();
        int[] read = ParameterRanges.varyingIn(model, model.equations().reports());
        Interval[] ranges = ParameterRanges.of(
                model,
                slot -> Arrays.binarySearch(read, slot) >= 0 && !paving.names().contains(names.get(slot)));
        List<Interval[]> roots = paving.outer().stream()
                .filter(box -> !box.isEmpty())
                .map(box -> ParameterRanges.replace(ranges, given, box.sides().toArray(Interval[]::new)))
                .toList();
        double[] widths = new double[ranges.length];
        Arrays.fill(widths, Double.POSITIVE_INFINITY);
        Interval[] whole = roots.isEmpty() ? ranges : Boxes.hull(roots);
        for (int slot : read) {
            widths[slot] = whole[slot].isBounded() ? precision.widthFor(whole[slot]) : widths[slot];
        }
        return mince(roots, widths);
    }

    private Image mince(List<Interval[]> roots, double[] widths) {
        Bisection<Interval[]> mincing =
                new Bisection<>(new Resolution(widths), this::evaluator, budget, budget::shouldStop);
        Interval[] anything =
                Collections.nCopies(model.reports().size(), Interval.ENTIRE).toArray(Interval[]::new);
        List<Interval[]> bounded = new ArrayList<>();
        List<Interval[]> unbounded = new ArrayList<>();
        for (Bisection.Cell<Interval[]> cell : mincing.search(roots, anything, budget.mostBoxes(), image -> image)) {
            Interval[] image = cell.verdict.knowledge();
            (Arrays.stream(image).allMatch(Interval::isBounded) ? bounded : unbounded).add(image);
        }
        BisectionResult cover = cover(bounded);
        List<Box> boxes = new ArrayList<>(
                BisectionResult.paving(model.reports(), cover.leaves()).outer());
        // No grid can cover a box without end, so such images stand as they are.
        unbounded.stream()
                .map(image -> new Box(model.reports(), List.of(image)))
                .distinct()
                .forEach(boxes::add);
        String stopped = mincing.findings().stopped().isEmpty()
                ? cover.stopped()
                : mincing.findings().stopped();
        Paving paving = new Paving(model.reports(), List.of(), boxes);
        if (!stopped.isEmpty()) {
            return new Image(
                    Outcome.STOPPED, "it stopped because " + stopped + "; the boxes still cover the image", paving);
        }
        String message =
                boxes.isEmpty() ? "the reports are defined nowhere in the set" : "the precision is " + precision;
        return new Image(Outcome.COMPLETE, message, paving);
    }

    /** Returns a classifier that only bounds the reports, and drops a box on which one is nowhere defined. */
    private BoxClassifier<Interval[]> evaluator() {
        List<Inclusion> reports = IntervalFormula.allOf(model.equations().reports()).stream()
                .map(formula -> new Inclusion(formula, compiler))
                .toList();
        return (box, inherited, last) -> {
            Interval[] image = new Interval[reports.size()];
            boolean empty = false;
            for (int index = 0; index < image.length; index++) {
                reports.get(index).natural(box, Valuation.NONE);
                image[index] = inherited[index].intersect(reports.get(index).centred(box, Valuation.NONE));
                empty |= image[index].isEmpty();
            }
            return new BoxClassifier.Verdict<>(
                    empty ? BoxClassifier.Label.OUTSIDE : BoxClassifier.Label.UNDECIDED, box, image, 0);
        };
    }

    private BisectionResult cover(List<Interval[]> images) {
        if (images.isEmpty()) {
            return BisectionResult.merge(List.of());
        }
        Interval[] hull = Boxes.hull(images);
        boolean late = budget.shouldStop();
        Bisection<List<Interval[]>> covering = new Bisection<>(
                new Resolution(Resolution.widths(precision, hull)),
                () -> DirectImage::meet,
                budget,
                () -> !late && budget.shouldStop());
        covering.search(List.<Interval[]>of(hull), images, late ? FEWEST_BOXES : budget.mostBoxes(), met -> List.of());
        BisectionResult findings = covering.findings();
        if (!late && !budget.reason().isEmpty() && findings.leaves().size() < FEWEST_BOXES) {
            return cover(images);
        }
        String stopped = late && !findings.stopped().isEmpty() ? budget.reason() : findings.stopped();
        return new BisectionResult(findings.leaves(), findings.tested(), findings.ruledOut(), stopped);
    }

    /** Keeps a cell that meets an image, whole if one image covers it, and otherwise as far as the images reach. */
    private static BoxClassifier.Verdict<List<Interval[]>> meet(
            Interval[] cell, List<Interval[]> images, boolean last) {
        List<Interval[]> met = new ArrayList<>();
        for (Interval[] image : images) {
            if (!Components.touch(cell, image)) {
                continue;
            }
            if (covers(image, cell)) {
                return new BoxClassifier.Verdict<>(BoxClassifier.Label.INNER, cell, List.of(), 0);
            }
            met.add(image);
        }
        if (met.isEmpty()) {
            return new BoxClassifier.Verdict<>(BoxClassifier.Label.OUTSIDE, cell, met, 0);
        }
        Interval[] kept = last ? Boxes.hull(met) : cell.clone();
        Arrays.setAll(kept, side -> kept[side].intersect(cell[side]));
        return new BoxClassifier.Verdict<>(BoxClassifier.Label.UNDECIDED, kept, met, 0);
    }

    private static boolean covers(Interval[] image, Interval[] cell) {
        for (int side = 0; side < cell.length; side++) {
            if (!image[side].contains(cell[side])) {
                return false;
            }
        }
        return true;
    }
}
