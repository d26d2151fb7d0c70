package org.costate.tape.internal.graph;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.PriorityQueue;

/**
 * Rewrites a tape that is linear in what some ports hold, such as a derivative, for speed. Its sums add first what is
 * ready first, which shortens the chain of operations that a step waits for. Its products are plain, so zero times
 * infinity is NaN again: a caller that gets a number that is not finite must ask the original tape.
 */
public final class Streamlining {
    private final Graph graph = new Graph();
    private final Tape tape;
    private final int latePorts;
    private final int[] copies;

    /** For each node of the tape, how many operations after the late ports it is ready; 0 if it does not read them. */
    private final int[] delays;

    /** Whether a node is a part of a larger sum, and of nothing else. */
    private final boolean[] absorbed;

    private record Term(int node, int delay) {}

    private Streamlining(Tape tape, int latePorts) {
        this.tape = tape;
        this.latePorts = latePorts;
        copies = new int[tape.size()];
        delays = new int[tape.size()];
        absorbed = new boolean[tape.size()];
        int[] uses = tape.useCounts();
        for (int node = 0; node < tape.size(); node++) {
            for (int position = 0;
                    isLateSum(node) && position < tape.operation(node).arity();
                    position++) {
                int operand = tape.operand(node, position);
                absorbed[operand] = isLateSum(operand) && uses[operand] == 1;
            }
        }
    }

    /** Rewrites a tape. What does not depend on these ports keeps its order of operations. */
    public static Tape of(Tape tape, Port... late) {
        return new Streamlining(tape, Arrays.stream(late).mapToInt(Port::bit).sum()).rewrite();
    }

    private Tape rewrite() {
        for (int node = 0; node < tape.size(); node++) {
            if (!isLateSum(node)) {
                copy(node);
            } else if (!absorbed[node]) {
                reorder(node);
            }
        }
        return graph.tapeLike(tape, copies);
    }

    private boolean isLate(int node) {
        return (tape.dependencies(node) & latePorts) != 0;
    }

    private boolean isLateSum(int node) {
        Operation operation = tape.operation(node);
        return isLate(node)
                && (operation == Operation.ADD || operation == Operation.SUBTRACT || operation == Operation.NEGATE);
    }

    private void copy(int node) {
        copies[node] = tape.operation(node) == Operation.CHAIN
                ? graph.multiply(copies[tape.operand(node, 0)], copies[tape.operand(node, 1)])
                : graph.copyNode(tape, node, copies);
        for (int position = 0; position < tape.operation(node).arity(); position++) {
            delays[node] = Math.max(delays[node], delays[tape.operand(node, position)]);
        }
        delays[node] += isLate(node) ? 1 : 0;
    }

    private void reorder(int sum) {
        PriorityQueue<Term> terms = terms(sum);
        while (terms.size() > 1) {
            Term first = terms.remove();
            Term second = terms.remove();
            terms.add(new Term(graph.add(first.node(), second.node()), second.delay() == 0 ? 0 : second.delay() + 1));
        }
        copies[sum] = terms.element().node();
        delays[sum] = terms.element().delay();
    }

    private PriorityQueue<Term> terms(int sum) {
        PriorityQueue<Term> terms =
                new PriorityQueue<>(Comparator.comparingInt(Term::delay).thenComparingInt(Term::node));
        // A node that is subtracted waits as its complement.
        Deque<Integer> waiting = new ArrayDeque<>(List.of(sum));
        while (!waiting.isEmpty()) {
            int signed = waiting.pop();
            int node = signed < 0 ? ~signed : signed;
            if (node != sum && !absorbed[node]) {
                terms.add(new Term(signed < 0 ? graph.negate(copies[node]) : copies[node], delays[node]));
                continue;
            }
            Operation operation = tape.operation(node);
            for (int position = 0; position < operation.arity(); position++) {
                boolean flips = operation != Operation.ADD && position == operation.arity() - 1;
                int operand = tape.operand(node, position);
                waiting.push((signed < 0) != flips ? ~operand : operand);
            }
        }
        return terms;
    }
}
