package org.costate.ode.internal.delay;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Tracked;
import org.jspecify.annotations.Nullable;

/**
 * The past of the delayed states: a {@link Piece} for each step, in stretches between the instants at which the solution is
 * not smooth. The first stretch is the time before the run, when each state has its initial value.
 */
final class StateHistory {
    /**
     * A smooth stretch.
     *
     * @param start the states where it begins. They stand in for its pieces until one is known
     */
    private record Stretch(Tracked[] start, int firstPiece) {}

    private final Context context;
    private final Breakpoints breakpoints = new Breakpoints();
    private final List<Stretch> stretches = new ArrayList<>();
    private final List<Piece> pieces = new ArrayList<>();

    StateHistory(Context context) {
        this.context = context;
    }

    void start(Tracked[] initial) {
        breakpoints.list().clear();
        stretches.clear();
        pieces.clear();
        stretches.add(new Stretch(initial, 0));
    }

    List<Piece> pieces() {
        return pieces;
    }

    /** Returns the last piece, unless a breakpoint has come after it. */
    @Nullable
    Piece lastSmoothPiece() {
        return pieces.size() > stretches.get(stretches.size() - 1).firstPiece() ? pieces.get(pieces.size() - 1) : null;
    }

    /** Begins a stretch. If the last has no piece yet, the two are one, and begin with the worse of their breakpoints. */
    void addBreakpoint(Breakpoints.Breakpoint next, Supplier<Tracked[]> states) {
        List<Breakpoints.Breakpoint> all = breakpoints.list();
        if (!all.isEmpty() && lastSmoothPiece() == null) {
            Breakpoints.Breakpoint last = all.get(all.size() - 1);
            if (next.order() > last.order()) {
                return;
            } else if (last.order() > 0 || last.time().register() == next.time().register()) {
                all.remove(all.size() - 1);
                stretches.remove(stretches.size() - 1);
            }
        }
        all.add(next);
        stretches.add(new Stretch(states.get(), pieces.size()));
    }

    /** Returns where a stretch's pieces end, or those that the present step may read. */
    private int end(int stretch) {
        return Math.min(
                context.knownSteps(),
                stretch + 1 < stretches.size() ? stretches.get(stretch + 1).firstPiece() : pieces.size());
    }

    /** Returns the piece of a stretch that is nearest to an instant, or -1 if it has none. */
    private int find(int stretch, double instant) {
        int low = stretches.get(stretch).firstPiece();
        int high = end(stretch) - 1;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (pieces.get(middle).to() < instant) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low == high ? low : -1;
    }

    /** Returns the past of one of the delayed states, by its number among them. */
    Past of(int state) {
        return new OfState(state);
    }

    private final class OfState implements Past {
        private final int state;

        OfState(int state) {
            this.state = state;
        }

        @Override
        public Breakpoints breakpoints() {
            return breakpoints;
        }

        @Override
        public double value(int stretch, double instant) {
            int piece = find(stretch, instant);
            return piece < 0
                    ? stretches.get(stretch).start()[state].value()
                    : pieces.get(piece).value(state, instant);
        }

        @Override
        public double slope(int stretch, double instant) {
            int piece = find(stretch, instant);
            return piece < 0 ? 0 : pieces.get(piece).slope(state, instant);
        }

        @Override
        public void differentiate(int stretch, double instant, Dependence dependence) {
            int piece = find(stretch, instant);
            if (piece < 0) {
                dependence.onRegister(stretches.get(stretch).start()[state].register(), 1);
            } else {
                pieces.get(piece).differentiate(state, instant, dependence);
            }
        }

        @Override
        public void bound(int stretch, double from, double to, double[] ranges, int offset) {
            int last = find(stretch, to);
            for (int index = find(stretch, from); index >= 0 && index <= last; index++) {
                Piece piece = pieces.get(index);
                double start = Math.max(from, piece.from());
                double end = index == last ? to : piece.to();
                double value = piece.value(state, (start + end) / 2);
                double deviation = piece.deviation(state, (start + end) / 2, Math.abs(end - start) / 2);
                ranges[offset] = Math.min(ranges[offset], value - deviation);
                ranges[offset + 1] = Math.max(ranges[offset + 1], value + deviation);
            }
        }
    }
}
