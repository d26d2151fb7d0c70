package org.costate.core;

import java.util.Locale;
import org.costate.core.internal.text.Setting;

/**
 * What a residual r costs. Squares suit Gaussian noise. The robust losses charge large residuals less, so that a few
 * bad measurements do not drag the fit; their scale s, in the unit of the residuals, is where "large" begins.
 */
public final class Loss {
    private static final Loss SQUARES = new Loss(Kind.SQUARES, 1, false);

    private enum Kind {
        SQUARES,
        HUBER,
        CAUCHY
    }

    private final Kind kind;
    private final double scale;
    private final boolean automatic;

    private Loss(Kind kind, double scale, boolean automatic) {
        if (!(scale >= 1e-120 && scale <= 1e120)) {
            throw new InputException("the scale of the loss is " + scale + "; give " + Setting.LOSS_SCALE
                    + " a positive value, about twice the size of an ordinary residual");
        }
        this.kind = kind;
        this.scale = scale;
        this.automatic = automatic;
    }

    /** Returns ½r², the default. */
    public static Loss squares() {
        return SQUARES;
    }

    /** Returns Huber's loss: ½r² up to the scale s, and s|r| − ½s² beyond. */
    public static Loss huber(double scale) {
        return huber().withScale(scale);
    }

    /** Returns Huber's loss with a scale that the solver chooses from the noise. */
    public static Loss huber() {
        return new Loss(Kind.HUBER, 1, true);
    }

    /** Returns Cauchy's loss, ½s² ln(1 + r²/s²). It all but ignores gross errors, and may have several minima. */
    public static Loss cauchy(double scale) {
        return cauchy().withScale(scale);
    }

    /** Returns Cauchy's loss with a scale that the solver chooses from the noise. */
    public static Loss cauchy() {
        return new Loss(Kind.CAUCHY, 1, true);
    }

    /** Returns this loss with a given scale. */
    public Loss withScale(double newScale) {
        return isRobust() ? new Loss(kind, newScale, false) : this;
    }

    /** Returns this loss with the scale that keeps 95% of the efficiency of squares on Gaussian noise of this size. */
    public Loss forNoise(double deviation) {
        return withScale(deviation * (kind == Kind.HUBER ? 1.345 : 2.385));
    }

    /** Tells whether the scale is still to be chosen; until then it is 1. */
    public boolean isAutomatic() {
        return automatic;
    }

    /** Tells whether this is another loss than squares. */
    public boolean isRobust() {
        return kind != Kind.SQUARES;
    }

    /** Returns the scale; 1 for squares. */
    public double scale() {
        return scale;
    }

    /** Returns what a residual adds to the cost. */
    public double cost(double residual) {
        double size = Math.abs(residual) / scale;
        return switch (kind) {
            case SQUARES -> residual * residual / 2;
            case HUBER -> size <= 1 ? residual * residual / 2 : scale * scale * (size - 0.5);
            case CAUCHY -> scale * scale * Math.log1p(size * size) / 2;
        };
    }

    /** Returns the slope of the cost over the residual: how much the point counts, from 0 to 1. */
    public double weight(double residual) {
        double size = Math.abs(residual) / scale;
        return switch (kind) {
            case SQUARES -> 1;
            case HUBER -> size <= 1 ? 1 : 1 / size;
            case CAUCHY -> 1 / (1 + size * size);
        };
    }

    /** Returns the second derivative of the cost. */
    public double curvature(double residual) {
        double weight = weight(residual);
        return switch (kind) {
            case SQUARES -> 1;
            case HUBER -> Math.abs(residual) <= scale ? 1 : 0;
            case CAUCHY -> weight * (2 * weight - 1);
        };
    }

    /** Returns {@code squares}, {@code huber} or {@code cauchy}. */
    @Override
    public String toString() {
        return kind.name().toLowerCase(Locale.ROOT);
    }
}
