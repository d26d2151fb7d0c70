package org.costate.tape.internal.derivative;

import java.util.Arrays;
import java.util.List;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.SparseJacobian;

/** The derivatives of one node: the numbers of the variables, ascending, and a node for each. */
record SparseRow(int[] columns, int[] nodes) {
    static final SparseRow EMPTY = new SparseRow(new int[0], new int[0]);

    static SparseRow unit(int variable, Graph graph) {
        return new SparseRow(new int[] {variable}, new int[] {graph.one()});
    }

    /** Returns this row plus a multiple of another. */
    SparseRow plus(Graph graph, int factor, SparseRow other) {
        int[] mergedColumns = new int[columns.length + other.columns.length];
        int[] mergedNodes = new int[mergedColumns.length];
        int zero = graph.zero();
        int count = 0;
        for (int i = 0, j = 0; i < columns.length || j < other.columns.length; ) {
            int column = Math.min(columnAt(i), other.columnAt(j));
            int own = columnAt(i) == column ? nodes[i++] : zero;
            int node = other.columnAt(j) == column ? graph.add(own, graph.chain(factor, other.nodes[j++])) : own;
            if (node != zero) {
                mergedColumns[count] = column;
                mergedNodes[count++] = node;
            }
        }
        return new SparseRow(Arrays.copyOf(mergedColumns, count), Arrays.copyOf(mergedNodes, count));
    }

    private int columnAt(int position) {
        return position < columns.length ? columns[position] : Integer.MAX_VALUE;
    }

    static SparseJacobian stack(Graph graph, List<SparseRow> rows) {
        int[] starts = new int[rows.size() + 1];
        for (int i = 0; i < rows.size(); i++) {
            starts[i + 1] = starts[i] + rows.get(i).columns.length;
        }
        int[] columns =
                rows.stream().flatMapToInt(row -> Arrays.stream(row.columns)).toArray();
        int[] nodes =
                rows.stream().flatMapToInt(row -> Arrays.stream(row.nodes)).toArray();
        return new SparseJacobian(graph.tape(nodes), starts, columns);
    }
}
