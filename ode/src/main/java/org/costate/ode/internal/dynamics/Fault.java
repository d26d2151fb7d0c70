package org.costate.ode.internal.dynamics;

import org.costate.core.ModelFailureException;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.text.Numbers;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.SparseJacobian;
import org.costate.tape.internal.graph.Tape;

/** A point at which a tape gave something that is not finite. It is traced to its formula only if it is reported. */
public final class Fault {
    private final ModelDefinition model;
    private final Tape tape;
    private final int result;
    /** For a derivative, the number of its variable; else -1. */
    private final int variable;

    private final double[] parameters;
    private final double[] signals;
    private final double[] state;

    /** What is wrong with an algebraic equation, if that is the fault and not a number. */
    private String unsolved = "";

    private Fault(Tape tape, int result, int variable, Context context, double[] state) {
        model = context.model();
        this.tape = tape;
        this.result = result;
        this.variable = variable;
        parameters = context.values().clone();
        signals = context.signals().clone();
        this.state = state.clone();
    }

    public static Fault ofValue(Tape tape, int result, Context context, double[] state) {
        return new Fault(tape, result, -1, context, state);
    }

    /** Returns the fault of the equation of an algebraic state: it has no solution near a state, or a singular one. */
    public static Fault ofAlgebraicEquation(int unknown, boolean singular, Context context, double[] state) {
        Fault fault = new Fault(context.model().equations().rates(), unknown, -1, context, state);
        String name = context.model().states().get(unknown);
        String when = " at t = " + Numbers.rounded(context.time(), 9);
        fault.unsolved = singular
                ? "does not determine " + name + when + ", for the algebraic equations' Jacobian is singular there; see"
                        + " that no equation repeats others, and that its slope in the algebraic unknowns does not vanish"
                : "has no solution" + when + " that could be found from " + name + " = " + Numbers.brief(state[unknown])
                        + "; give a better guess, start from other values, or narrow the bounds";
        return fault;
    }

    static Fault ofSlope(Differentiable source, int entry, Context context, double[] state) {
        SparseJacobian jacobian = source.jacobian();
        int skipped = context.model().states().size() - source.variables().states();
        return new Fault(jacobian.entries(), entry, jacobian.columns()[entry] + skipped, context, state);
    }

    /**
     * Returns the failure, with the formula, what it gave and when.
     *
     * @param line the line to name if the value comes from no operation
     */
    public ModelFailureException failure(int line) {
        if (!unsolved.isEmpty()) {
            int own = model.stateTable().lines().get(result);
            return new ModelFailureException(
                    model.text().place(own) + ": `" + model.text().quote(own) + "` " + unsolved);
        }
        double[] trace = tape.trace(parameters, signals, state);
        int node = origin(trace);
        int at = tape.operation(node).arity() > 0 && tape.line(node) > 0 ? tape.line(node) : line;
        String formula = at > 0 ? "`" + model.text().quote(at) + "`" : "the model";
        String subject = variable < 0
                ? formula
                : "the derivative of " + formula + " with respect to " + model.variableName(variable);
        boolean overflows = overflows(node, trace);
        return new ModelFailureException(model.text().place(at) + ": " + subject
                + (overflows ? " overflows" : " gives " + Numbers.brief(trace[tape.result(result)])) + " at t = "
                + Numbers.rounded(signals[ModelDefinition.TIME], 9)
                + cause(node, trace)
                + "; start from other values, narrow the bounds, or "
                + (overflows
                        ? "write it so that nothing exceeds 1e308, such as 1/(1 + exp(-x)) for exp(x)/(1 + exp(x))"
                        : "guard the formula with if or max"));
    }

    /** Tells whether an operation is defined at its operands, and its value only too large for a double. */
    private boolean overflows(int node, double[] trace) {
        Operation operation = tape.operation(node);
        boolean overflows = operation.arity() > 0 && Double.isInfinite(trace[node]);
        for (int position = 0; position < operation.arity(); position++) {
            double operand = trace[tape.operand(node, position)];
            overflows &= operand != 0 && operand != operation.domainStart() && operand != operation.domainEnd();
        }
        return overflows;
    }

    /** Walks down to the first operation that made something not finite from finite operands. */
    private int origin(double[] trace) {
        int node = tape.result(result);
        for (int next = node; next >= 0; next = faultyOperand(node, trace)) {
            node = next;
        }
        return node;
    }

    private int faultyOperand(int node, double[] trace) {
        for (int position = 0; position < tape.operation(node).arity(); position++) {
            boolean untaken =
                    tape.operation(node) == Operation.SELECT && position == (trace[tape.operand(node, 0)] == 1 ? 2 : 1);
            if (!untaken && !Double.isFinite(trace[tape.operand(node, position)])) {
                return tape.operand(node, position);
            }
        }
        return -1;
    }

    private String cause(int node, double[] trace) {
        Operation operation = tape.operation(node);
        if (operation.arity() == 0) {
            return "";
        }
        String a = Numbers.brief(trace[tape.operand(node, 0)]);
        String b = Numbers.brief(trace[tape.operand(node, 1)]);
        return ", from "
                + switch (operation) {
                    case ADD -> a + " + " + b;
                    case SUBTRACT -> a + " - " + b;
                    case MULTIPLY, CHAIN -> a + "*" + b;
                    case DIVIDE -> a + "/" + b;
                    case POWER -> "(" + a + ")^" + b;
                    default -> operation.spelling() + "(" + a + ")";
                };
    }
}
