package org.costate.solvers.internal.linear;

import java.util.Arrays;

/**
 * The first level of the QR factors of a tall matrix: each block of rows is reduced to a triangle, and the triangles are stacked.
 * A block fits in the cache, and its columns of zeros cost nothing. With unknowns for each experiment, those are most.
 */
final class RowCompression {
    private static final int LEAST_BLOCK = 512;
    /** So many times as high as wide, a block leaves a triangle that is little further work. */
    private static final int TALLNESS = 8;

    private final int rows;
    private final int block;
    /** For each block, the columns that are not zero in it, and the diagonal of its triangle. */
    private final int[][] used;

    private final double[][] diagonals;
    private final double[][] stacked;

    RowCompression(int rows, int unknowns) {
        this.rows = rows;
        block = blockFor(unknowns);
        used = new int[rows / block][];
        diagonals = new double[used.length][unknowns];
        stacked = new double[unknowns][used.length * unknowns];
    }

    static boolean pays(int rows, int unknowns) {
        return rows >= 4 * blockFor(unknowns);
    }

    private static int blockFor(int unknowns) {
        return Math.max(LEAST_BLOCK, TALLNESS * unknowns);
    }

    /** Returns the columns of the stacked triangles. */
    double[][] stacked() {
        return stacked;
    }

    /** Overwrites the columns with the reflections, and returns how many of the stacked rows are in use. */
    int compress(double[][] columns) {
        for (double[] column : stacked) {
            Arrays.fill(column, 0);
        }
        int top = 0;
        int[] found = new int[columns.length];
        for (int b = 0; b < used.length; b++) {
            int count = 0;
            for (int j = 0; j < columns.length; j++) {
                if (!isZero(columns[j], b)) {
                    found[count] = j;
                    reflect(columns, b, found, count, columns[j]);
                    System.arraycopy(columns[j], b * block, stacked[j], top, count);
                    diagonals[b][count] = Householder.prepare(columns[j], b * block + count, end(b));
                    stacked[j][top + count] = diagonals[b][count];
                    count++;
                }
            }
            used[b] = Arrays.copyOf(found, count);
            top += count;
        }
        return Math.max(top, columns.length);
    }

    /** Does to a vector what was done to the columns, and leaves the stacked rows at its beginning. */
    void project(double[][] columns, double[] vector) {
        int top = 0;
        for (int b = 0; b < used.length; b++) {
            reflect(columns, b, used[b], used[b].length, vector);
            System.arraycopy(vector, b * block, vector, top, used[b].length);
            top += used[b].length;
        }
        Arrays.fill(vector, top, Math.max(top, columns.length), 0);
    }

    private void reflect(double[][] columns, int b, int[] by, int count, double[] vector) {
        for (int k = 0; k < count; k++) {
            Householder.reflect(columns[by[k]], diagonals[b][k], b * block + k, end(b), vector);
        }
    }

    private boolean isZero(double[] column, int b) {
        for (int row = b * block, end = end(b); row < end; row++) {
            if (column[row] != 0) {
                return false;
            }
        }
        return true;
    }

    /** The last block takes the rows that are left over. */
    private int end(int b) {
        return b == used.length - 1 ? rows : (b + 1) * block;
    }
}
