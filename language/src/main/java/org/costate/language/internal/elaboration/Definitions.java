package org.costate.language.internal.elaboration;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.costate.language.internal.syntax.Mistake;
import org.costate.language.internal.syntax.Mistakes;

/**
 * Gives definitions and constants their nodes, each once. A chain of them may be thousands long, as in
 * {@code c[i] = c[i-1] + x[i]}, so past some depth the recursion is unwound and goes on from a stack kept here.
 */
final class Definitions {
    private final Mistakes mistakes;
    private final Consumer<Symbol> definer;
    private final Deque<Symbol> waiting = new ArrayDeque<>();
    private final Set<Symbol> isWaiting = new HashSet<>();
    private boolean unwindable;

    Definitions(Mistakes mistakes, Consumer<Symbol> definer) {
        this.mistakes = mistakes;
        this.definer = definer;
    }

    /**
     * Makes sure that a symbol has its node.
     *
     * @param deep whether the call stack is already too deep to define it here
     */
    void resolve(Symbol symbol, boolean deep) {
        if (symbol.node < 0 && !symbol.failed) {
            if (!isWaiting.add(symbol)) {
                throw circle(symbol);
            }
            waiting.push(symbol);
            if (!unwindable) {
                drain(waiting.size() - 1);
            } else if (deep) {
                throw new Unwinding();
            } else {
                defineTop();
            }
        }
        if (symbol.failed) {
            throw Mistake.consequence();
        }
    }

    /** Runs work that cannot be taken up again half-way, such as the expansion of an array. */
    <T> T withoutUnwinding(Supplier<T> work) {
        boolean before = unwindable;
        unwindable = false;
        try {
            return work.get();
        } finally {
            unwindable = before;
        }
    }

    private void drain(int bottom) {
        while (waiting.size() > bottom) {
            attemptTop();
        }
    }

    /** Returns false if a symbol that was too deep is now on top. Those under it are defined afresh after it. */
    private boolean attemptTop() {
        unwindable = true;
        try {
            defineTop();
            return true;
        } catch (Unwinding unwinding) {
            return false;
        } finally {
            unwindable = false;
        }
    }

    private void defineTop() {
        Symbol symbol = waiting.element();
        try {
            definer.accept(symbol);
        } catch (Mistake mistake) {
            mistakes.add(mistake);
            symbol.failed = true;
        }
        isWaiting.remove(waiting.pop());
    }

    private Mistake circle(Symbol symbol) {
        Deque<String> names = new ArrayDeque<>(List.of(symbol.name));
        for (Symbol member : waiting) {
            names.push(member.name);
            if (member == symbol) {
                break;
            }
        }
        String path =
                names.stream().limit(12).collect(Collectors.joining(" -> ", "", names.size() > 12 ? " -> ..." : ""));
        return new Mistake(
                symbol.statement.at(),
                "this definition is circular: " + path
                        + "; define one of them without the others, or declare it as an unknown, `algebraic "
                        + symbol.name + " = GUESS`, with an equation `0 = ...`");
    }

    private static final class Unwinding extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Unwinding() {
            super(null, null, false, false);
        }
    }
}
