package org.costate.results.internal.page;

import java.util.ArrayList;
import java.util.List;
import org.costate.core.Warning;
import org.costate.core.internal.text.Setting;
import org.costate.interval.Box;
import org.costate.interval.Image;
import org.costate.interval.Interval;
import org.costate.interval.Inversion;
import org.costate.interval.Outcome;
import org.costate.interval.Paving;
import org.costate.results.internal.page.Verdict.Tone;
import org.costate.results.internal.text.Bounds;

/** The pages of sets that are known through boxes: the parameters that agree with the data, and an image. */
public final class PavingPage {
    private static final int VOLUME_DIGITS = 4;
    private static final int MOST_PARTS = 20;
    private static final int MOST_PROJECTIONS = 10;
    private static final String STOPPED = "The search stopped early; these bounds hold, but may be wide.";

    private PavingPage() {}

    public static Page of(Inversion inversion, List<Warning> warnings) {
        Paving paving = inversion.paving();
        Page page = new Page("Parameters that agree with the data", verdict(inversion, warnings));
        if (paving.outer().isEmpty()) {
            return page;
        }
        page.section("The set of parameters");
        page.paragraph(
                "Every point of an inner box agrees with the data, but for any outliers that the command allows. An"
                        + " undecided box may hold points that agree. No point outside the boxes does.");
        addProjections(page, paving, "undecided");
        HtmlTable ranges = new HtmlTable("lrr", "Quantity", "Proved to lie in", "The inner boxes span");
        Box outer = paving.outerHull();
        Box inner = paving.innerHull();
        paving.names()
                .forEach(name -> ranges.add(
                        name, Bounds.text(outer.side(name)), inner.isEmpty() ? "" : Bounds.text(inner.side(name))));
        Box reports = inversion.reports();
        reports.names().forEach(name -> ranges.add(name, Bounds.text(reports.side(name)), ""));
        page.table(ranges);
        page.paragraph(Prose.count(inversion.tested(), "box") + " tested: "
                + Prose.number(paving.inner().size()) + " inner and "
                + Prose.number(paving.undecided().size()) + " undecided remain. The volume of the set lies in "
                + Interval.of(paving.innerVolume(), paving.outerVolume()).format(VOLUME_DIGITS) + ".");
        addParts(page, inversion.components());
        return page;
    }

    private static Verdict verdict(Inversion inversion, List<Warning> warnings) {
        Paving paving = inversion.paving();
        String ending = "Why the search ended: " + Prose.stop(inversion.message());
        if (inversion.outcome() == Outcome.INCONSISTENT) {
            return new Verdict(
                    Tone.BAD,
                    "No parameter values agree with the data.",
                    List.of(
                            "This is proved for the whole of the ranges searched, so the model, the ranges or the error"
                                    + " bounds must be wrong.",
                            ending),
                    warnings,
                    List.of());
        }
        long proved = inversion.components().stream()
                .filter(part -> Bounds.holdsASolution(part, inversion))
                .count();
        Tone tone = inversion.outcome() == Outcome.COMPLETE
                        && proved == 1
                        && inversion.components().size() == 1
                ? Tone.of(warnings)
                : Tone.CAUTION;
        String headline = proved > 1
                ? "The data allows at least " + proved + " separate sets of parameter values."
                : "All values that agree with the data lie within these bounds.";
        List<String> sentences = List.of(
                "This is proved within the ranges searched, provided that the model and its error bounds are right.",
                proved == 0
                        ? "No box was proved to agree throughout, so the set may still be empty; a finer "
                                + Setting.PRECISION + " may settle it."
                        : "Some values are proved to agree.",
                inversion.components().size() > 1
                        ? "The boxes form " + inversion.components().size() + " parts that do not touch."
                        : "",
                ending);
        return new Verdict(
                tone,
                inversion.outcome() == Outcome.STOPPED ? STOPPED : headline,
                sentences,
                warnings,
                figures(paving));
    }

    public static Page of(Image image, List<Warning> warnings) {
        Paving paving = image.paving();
        boolean complete = image.outcome() == Outcome.COMPLETE;
        List<String> sentences = List.of(
                "For all parameters in their ranges, the values of " + Prose.list(paving.names()) + " lie in "
                        + Prose.count(paving.undecided().size(), "box") + ". Not every point of a box need be reached.",
                complete ? "" : "Why the search ended: " + Prose.stop(image.message()));
        String headline = paving.outer().isEmpty()
                ? "The formulas have no value anywhere in the parameters' ranges."
                : complete ? "Every value of the formulas is proved to lie within these bounds." : STOPPED;
        Tone tone = complete && !paving.outer().isEmpty() ? Tone.of(warnings) : Tone.CAUTION;
        Page page = new Page(
                "Image of the parameter ranges", new Verdict(tone, headline, sentences, warnings, figures(paving)));
        if (!paving.outer().isEmpty()) {
            page.section("The image");
            addProjections(page, paving, "may be reached");
            HtmlTable ranges = new HtmlTable("lr", "Quantity", "Proved to lie in");
            Box hull = paving.outerHull();
            paving.names().forEach(name -> ranges.add(name, Bounds.text(hull.side(name))));
            page.table(ranges);
        }
        return page;
    }

    private static List<Verdict.Figure> figures(Paving paving) {
        Box hull = paving.outerHull();
        return hull.isEmpty()
                ? List.of()
                : paving.names().stream()
                        .map(name -> new Verdict.Figure(name, Bounds.text(hull.side(name)), "guaranteed"))
                        .toList();
    }

    private static void addProjections(Page page, Paving paving, String undecided) {
        int sides = paving.names().size();
        List<Projection> projections = new ArrayList<>();
        for (int second = 1; second < sides; second++) {
            for (int first = 0; first < second; first++) {
                projections.add(new Projection(paving, first, second));
            }
        }
        if (sides == 1) {
            page.charts("strip", List.of(new Projection(paving, 0, Projection.NONE).chart(undecided, 1)));
        } else if (sides > 1) {
            if (sides > 2) {
                page.paragraph("The set has " + sides + " dimensions; each chart shows its shadow on two of them.");
            }
            List<Projection> drawn = page.choose(projections, MOST_PROJECTIONS, "pair");
            page.charts(
                    sides == 2 ? "tall" : "squares",
                    drawn.stream()
                            .map(one -> one.chart(undecided, drawn.size()))
                            .toList());
        }
    }

    private static void addParts(Page page, List<Paving> parts) {
        if (parts.size() < 2) {
            return;
        }
        page.section("Separate parts");
        HtmlTable table = new HtmlTable("rlrr", "Part", "Lies in", "Inner boxes", "Undecided boxes");
        for (int index = 0; index < Math.min(MOST_PARTS, parts.size()); index++) {
            Paving part = parts.get(index);
            Box hull = part.outerHull();
            table.add(
                    String.valueOf(index + 1),
                    String.join(
                            ", ",
                            part.names().stream()
                                    .map(name -> name + " " + Bounds.text(hull.side(name)))
                                    .toList()),
                    Prose.number(part.inner().size()),
                    Prose.number(part.undecided().size()));
        }
        page.table(table);
        if (parts.size() > MOST_PARTS) {
            page.paragraph("These are the largest of " + Prose.count(parts.size(), "part") + ".");
        }
        if (parts.stream().anyMatch(part -> part.inner().isEmpty())) {
            page.paragraph("A part with no inner box may hold no solution.");
        }
    }
}
