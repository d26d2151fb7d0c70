package org.costate.tape.internal.graph;

/**
 * The derivatives of a tape's results that are not structurally zero, in compressed rows.
 *
 * @param entries result k of this tape is entry k
 * @param rowStarts row i has the entries from {@code rowStarts[i]} up to {@code rowStarts[i + 1]}
 * @param columns for each entry the number of its {@link Variables variable}, ascending within a row
 */
public record SparseJacobian(Tape entries, int[] rowStarts, int[] columns) {
    public int rows() {
        return rowStarts.length - 1;
    }
}
