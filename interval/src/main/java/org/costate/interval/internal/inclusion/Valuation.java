package org.costate.interval.internal.inclusion;

import java.util.function.Consumer;
import org.costate.interval.Interval;
import org.costate.tape.internal.graph.Nodes;
import org.costate.tape.internal.graph.Port;

/** Bounds on every node of a program over one box. One thread uses it at a time. */
public final class Valuation {
    /** Stands for a port that is not read. */
    public static final Interval[] NONE = {};

    private final Nodes nodes;
    private final int[] loads;
    private final double[] registers;
    private final Consumer<double[]> code;

    Valuation(Nodes nodes, int[] loads, double[] registers, Consumer<double[]> code) {
        this.nodes = nodes;
        this.loads = loads;
        this.registers = registers;
        this.code = code;
    }

    public void evaluate(Interval[] parameters, Interval[] signals, Interval[] states) {
        for (int load : loads) {
            Interval[] port = port(nodes.port(load), parameters, signals, states);
            Registers.set(registers, load, port[nodes.index(load)], Grade.SMOOTH);
        }
        code.accept(registers);
    }

    static Interval[] port(Port port, Interval[] parameters, Interval[] signals, Interval[] states) {
        return port == Port.PARAMETER ? parameters : port == Port.SIGNAL ? signals : states;
    }

    /** Returns the values that a node takes where it is defined. */
    public Interval value(int node) {
        return Registers.get(registers, node);
    }

    public double lower(int node) {
        return Registers.lower(registers, node);
    }

    public double upper(int node) {
        return Registers.upper(registers, node);
    }

    /** Returns a node's {@link Grade}. */
    public int grade(int node) {
        return Registers.grade(registers, node);
    }

    /** Returns the worst grade among some nodes. */
    public int grade(int[] some) {
        int worst = Grade.SMOOTH;
        for (int node : some) {
            worst = Math.min(worst, grade(node));
        }
        return worst;
    }
}
