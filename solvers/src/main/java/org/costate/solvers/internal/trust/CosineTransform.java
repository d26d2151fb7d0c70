package org.costate.solvers.internal.trust;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * An orthonormal change from the points of a series to waves, whose amplitudes are nearly independent under any stationary
 * noise. It is the discrete cosine transform. A long series is cut into blocks: each is transformed by itself, and their
 * means form a shorter series that gives the slow waves. So the work grows only in proportion to the length.
 */
final class CosineTransform {
    private static final int LONGEST_WHOLE = 256;
    private static final int LONGEST_BLOCK = 32;

    private final int count;
    private final int length;
    private final int blocks;
    private final double[] cosines;
    private final double[] lastCosines;
    private final @Nullable CosineTransform ofMeans;

    CosineTransform(int count) {
        this.count = count;
        length = count <= LONGEST_WHOLE ? count : Math.min(LONGEST_BLOCK, (count - 1) / LONGEST_WHOLE + 1);
        blocks = (count - 1) / length + 1;
        cosines = cosines(length);
        lastCosines = blocks == 1 ? cosines : cosines(size(blocks - 1));
        ofMeans = blocks == 1 ? null : new CosineTransform(blocks);
    }

    private static double[] cosines(int size) {
        double[] table = new double[4 * size];
        Arrays.setAll(table, i -> Math.cos(Math.PI * i / (2 * size)));
        return table;
    }

    private int size(int block) {
        return Math.min(length, count - block * length);
    }

    /** Returns the frequency of each wave, in radians from one point to the next. The slow ones come first. */
    double[] frequencies() {
        double[] frequencies = ofMeans == null ? new double[count] : Arrays.copyOf(ofMeans.frequencies(), count);
        for (int block = 0, next = blocks; block < blocks; block++) {
            frequencies[block] /= length;
            for (int wave = 1; wave < size(block); wave++) {
                frequencies[next++] = Math.PI * wave / size(block);
            }
        }
        return frequencies;
    }

    /** Returns the amplitudes of the series that begins at an offset. */
    double[] apply(double[] values, int offset) {
        double[] amplitudes = new double[count];
        for (int block = 0, next = blocks; block < blocks; block++) {
            double[] table = block == blocks - 1 ? lastCosines : cosines;
            for (int wave = 0; wave < size(block); wave++) {
                amplitudes[wave == 0 ? block : next++] = amplitude(values, offset + block * length, table, wave);
            }
        }
        if (ofMeans != null) {
            System.arraycopy(ofMeans.apply(amplitudes, 0), 0, amplitudes, 0, blocks);
        }
        return amplitudes;
    }

    private static double amplitude(double[] values, int offset, double[] table, int wave) {
        int size = table.length / 4;
        double sum = 0;
        for (int i = 0, phase = wave; i < size; i++) {
            sum += values[offset + i] * table[phase];
            phase += phase + 2 * wave < table.length ? 2 * wave : 2 * wave - table.length;
        }
        return sum * Math.sqrt((wave == 0 ? 1.0 : 2.0) / size);
    }
}
