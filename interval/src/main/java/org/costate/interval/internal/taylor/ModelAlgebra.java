package org.costate.interval.internal.taylor;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.costate.interval.Interval;
import org.costate.interval.internal.arithmetic.IntervalMatrix;
import org.costate.interval.internal.arithmetic.Rounding;
import org.jspecify.annotations.Nullable;

/**
 * Taylor models: a polynomial in variables that range over [-1, 1], and a radius within which it is right. A slot holds
 * the coefficients, the radius, and for each degree the sum of its coefficients' sizes.
 *
 * <p>The rounding errors of the constant term are found exactly, because for a point that is all there is, and a chaotic
 * model multiplies them by billions. Those of the other terms are bounded beforehand.
 */
public final class ModelAlgebra implements Algebra {
    private static final double ROUNDOFF = 0x1p-53;
    private static final Interval HALF = Interval.of(0.5);

    private final Monomials monomials;
    private final int size;
    private final int width;
    private double[] data = new double[0];
    private int slots;
    private final int spare;
    private @Nullable ModelFunctions functions;

    public ModelAlgebra(Monomials monomials) {
        this.monomials = monomials;
        this.size = monomials.size();
        this.width = size + 2 + monomials.order();
        this.spare = allocate(1);
    }

    public Monomials monomials() {
        return monomials;
    }

    @Override
    public int allocate(int count) {
        slots += count;
        if ((long) width * slots > data.length) {
            data = Arrays.copyOf(data, Math.multiplyExact(width, slots + slots / 2));
        }
        return slots - count;
    }

    /** Sets a constant that lies within a radius of a number. */
    public void setBall(int out, double centre, double radius) {
        Arrays.fill(data, out * width, (out + 1) * width, 0);
        data[out * width] = centre;
        data[out * width + size] = radius;
        data[out * width + size + 1] = Math.abs(centre);
    }

    @Override
    public void set(int out, double lower, double upper) {
        double centre = lower / 2 + upper / 2;
        setBall(out, centre, Math.max(Rounding.addUp(upper, -centre), Rounding.addUp(centre, -lower)));
    }

    /** Sets the midpoint of a range plus its radius times a variable. */
    public void setVariable(int out, int variable, Interval range) {
        setBall(out, range.midpoint(), 0);
        data[out * width + 1 + variable] = range.radius();
        data[out * width + size + 2] = range.radius();
    }

    /** Sets a polynomial, given by its coefficients, and a radius. */
    public void setPolynomial(int out, double[] coefficients, double radius) {
        System.arraycopy(coefficients, 0, data, out * width, size);
        finish(out, radius);
    }

    public double coefficient(int slot, int monomial) {
        return data[slot * width + monomial];
    }

    public double centre(int slot) {
        return data[slot * width];
    }

    public double radius(int slot) {
        return data[slot * width + size];
    }

    public void setRadius(int slot, double radius) {
        data[slot * width + size] = radius;
    }

    /** Bounds the distance of the polynomial from its constant term, up to rounding. */
    public double spread(int slot) {
        double sum = 0;
        for (int degree = 1; degree <= monomials.order(); degree++) {
            sum += data[slot * width + size + 1 + degree];
        }
        return sum;
    }

    @Override
    public Interval range(int slot) {
        double reach = size == 1 ? radius(slot) : Rounding.inflate(spread(slot) + radius(slot));
        return TaylorModel.ball(centre(slot), reach);
    }

    /** Returns a copy of a slot. */
    public TaylorModel model(int slot) {
        return new TaylorModel(monomials, Arrays.copyOfRange(data, slot * width, slot * width + size), radius(slot));
    }

    /** Tells whether two runs of slots hold the same models. */
    public boolean areEqual(int a, int b, int count) {
        return Arrays.equals(data, a * width, (a + count) * width, data, b * width, (b + count) * width);
    }

    @Override
    public void copy(int out, int a) {
        System.arraycopy(data, a * width, data, out * width, width);
    }

    @Override
    public void add(int out, int a, int b) {
        addSigned(out, a, b, 1);
    }

    @Override
    public void subtract(int out, int a, int b) {
        addSigned(out, a, b, -1);
    }

    private void addSigned(int out, int a, int b, double sign) {
        double error = Math.abs(Rounding.sumError(centre(a), sign * centre(b), centre(a) + sign * centre(b)))
                + radius(a)
                + radius(b)
                + ROUNDOFF * (spread(a) + spread(b));
        for (int i = 0; i < size; i++) {
            data[out * width + i] = data[a * width + i] + sign * data[b * width + i];
        }
        finish(out, error);
    }

    @Override
    public void hull(int out, int a, int b) {
        subtract(spare, a, b);
        double gap = range(spare).magnitude();
        add(out, a, b);
        scale(out, out, HALF);
        setRadius(out, Rounding.inflate(radius(out) + gap / 2));
    }

    @Override
    public void scale(int out, int a, Interval factor) {
        double middle = factor.midpoint();
        double spread = spread(a);
        double error = Math.abs(Math.fma(centre(a), middle, -(centre(a) * middle)))
                + Math.abs(middle) * (radius(a) + ROUNDOFF * spread)
                + factor.radius() * (Math.abs(centre(a)) + spread + radius(a));
        for (int i = 0; i < size; i++) {
            data[out * width + i] = data[a * width + i] * middle;
        }
        finish(out, error);
    }

    @Override
    public void sumOfProducts(int out, int a, int b, int stride, int count) {
        Arrays.fill(data, out * width, out * width + size, 0);
        double constant = 0;
        double error = 0;
        double varying = 0;
        for (int j = 0; j < count; j++) {
            int left = a + j;
            int right = b + j * stride;
            double product = centre(left) * centre(right);
            double sum = constant + product;
            double leftSpread = spread(left);
            double rightSpread = spread(right);
            double rightSize = Math.abs(centre(right)) + rightSpread;
            error += Math.abs(
                            Math.fma(centre(left), centre(right), -product) + Rounding.sumError(constant, product, sum))
                    + radius(left) * (rightSize + radius(right))
                    + radius(right) * (Math.abs(centre(left)) + leftSpread);
            constant = sum;
            varying += Math.abs(centre(left)) * rightSpread + leftSpread * rightSize;
            error += accumulate(out, left, right, leftSpread, rightSpread);
        }
        data[out * width] = constant;
        // A coefficient is a sum of at most count·size products.
        finish(out, error + varying * (((double) count * size + 1) * ROUNDOFF));
    }

    /** Multiplies a row of a matrix by a vector, given the slot of each of its elements; none may be out. */
    public void combine(int out, IntervalMatrix matrix, int row, IntUnaryOperator vector) {
        setBall(out, 0, 0);
        for (int column = 0; column < matrix.size(); column++) {
            scale(spare, vector.applyAsInt(column), matrix.entry(row, column));
            add(out, out, spare);
        }
    }

    /** Adds the terms of a product that are within the order, and returns a bound on the others. */
    private double accumulate(int out, int left, int right, double leftSpread, double rightSpread) {
        double[] all = data;
        int target = out * width;
        if (leftSpread == 0 || rightSpread == 0) {
            double factor = centre(leftSpread == 0 ? left : right);
            int source = (leftSpread == 0 ? right : left) * width;
            for (int i = 1; i < size; i++) {
                all[target + i] += factor * all[source + i];
            }
            return 0;
        }
        // A parameter has few terms, and the outer loop skips those that are zero.
        boolean swap = all[right * width + width - 1] < all[left * width + width - 1];
        int outer = (swap ? right : left) * width;
        int source = (swap ? left : right) * width;
        for (int i = 0; i < size; i++) {
            double factor = all[outer + i];
            if (factor == 0) {
                continue;
            }
            int[] products = monomials.products[i];
            for (int j = 0; j < products.length; j++) {
                all[target + products[j]] += factor * all[source + j];
            }
        }
        double dropped = 0;
        double tail = 0;
        for (int degree = 1, order = monomials.order(); degree <= order; degree++) {
            tail += all[source + size + 2 + order - degree];
            dropped += all[outer + size + 1 + degree] * tail;
        }
        return dropped;
    }

    private void finish(int out, double error) {
        int at = out * width;
        for (int degree = 0; degree <= monomials.order(); degree++) {
            data[at + size + 1 + degree] = sumOfSizes(at + monomials.starts[degree], at + monomials.starts[degree + 1]);
        }
        boolean finite = Double.isFinite(data[at] + spread(out));
        data[at + size] = finite ? Rounding.inflate(error) : Double.POSITIVE_INFINITY;
    }

    /** Two sums at once halve the wait for each addition. */
    private double sumOfSizes(int from, int to) {
        double[] all = data;
        double even = (to - from) % 2 == 0 ? 0 : Math.abs(all[to - 1]);
        double odd = 0;
        for (int i = from; i < to - 1; i += 2) {
            even += Math.abs(all[i]);
            odd += Math.abs(all[i + 1]);
        }
        return even + odd;
    }

    /** Returns the sum of the sizes of the terms of the highest degree, or 0 if there is no variable. */
    public double highestTerms(int slot) {
        return size == 1 ? 0 : data[slot * width + width - 1];
    }

    @Override
    public void invert(int out, int a) {
        functions().invert(out, a);
    }

    ModelFunctions functions() {
        if (functions == null) {
            functions = new ModelFunctions(this);
        }
        return functions;
    }
}
