package org.costate.interval;

import java.util.List;
import org.costate.core.Model;
import org.costate.interval.internal.search.DirectImage;

/**
 * Covers the values that a model's reports take on a set of parameters. The precision applies both to the boxes into
 * which the set is cut and to those of the cover; a percentage is of each side of their hulls. Points at which a report
 * is undefined have no image.
 */
public final class ImageSp {
    private final Precision precision;
    private final Limits limits;

    /** Creates the method with a precision of 1%. */
    public ImageSp() {
        this(Precision.percent(1), Limits.defaults());
    }

    private ImageSp(Precision precision, Limits limits) {
        this.precision = precision;
        this.limits = limits;
    }

    /** Returns this method with another precision. */
    public ImageSp withPrecision(Precision newPrecision) {
        return new ImageSp(newPrecision, limits);
    }

    /** Returns this method with other limits. */
    public ImageSp withLimits(Limits newLimits) {
        return new ImageSp(precision, newLimits);
    }

    /**
     * Takes the image of the whole ranges of the parameters and uncertain constants.
     *
     * @throws org.costate.core.InputException if the model has no report, or one uses a parameter with no finite range
     */
    public Image image(Model model) {
        return image(model, new Paving(List.of(), List.of(new Box(List.of(), List.of())), List.of()));
    }

    /** Takes the image of the outer boxes of a paving. What it does not name keeps its whole range. */
    public Image image(Model model, Paving parameters) {
        return new DirectImage(model, precision, limits).of(parameters);
    }
}
