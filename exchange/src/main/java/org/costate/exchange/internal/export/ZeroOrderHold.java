package org.costate.exchange.internal.export;

import java.util.Arrays;
import org.costate.core.InputException;
import org.costate.core.internal.text.Numbers;
import org.costate.core.internal.text.Setting;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/** The exact step of x' = Ax + Bu for a constant u: the upper rows of the exponential of h[A B; 0 0]. */
public final class ZeroOrderHold {
    private ZeroOrderHold() {}

    /** Takes and returns the rows of [A B]. */
    public static double[][] step(double[][] rows, double period) {
        if (rows.length == 0) {
            return rows;
        }
        int size = rows[0].length;
        RealMatrix generator = MatrixUtils.createRealMatrix(size, size);
        generator.setSubMatrix(rows, 0, 0);
        generator = generator.scalarMultiply(period);
        // A large column of B would call for more squarings than A needs, and each costs accuracy.
        double[] scales = new double[size];
        for (int column = 0; column < size; column++) {
            scales[column] = column < rows.length
                    ? 1
                    : Math.max(1, generator.getColumnVector(column).getL1Norm());
            generator.setColumnVector(column, generator.getColumnVector(column).mapDivide(scales[column]));
        }
        double[][] step = Arrays.copyOf(
                MatrixUtils.matrixExponential(generator)
                        .multiply(MatrixUtils.createRealDiagonalMatrix(scales))
                        .getData(),
                rows.length);
        if (!Arrays.stream(step).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite)) {
            throw new InputException(Setting.EXPORT_PERIOD.to(Numbers.brief(period))
                    + ": the state overflows within one period; give a shorter one");
        }
        return step;
    }
}
