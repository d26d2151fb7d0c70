package org.costate.exchange.internal.translation;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.costate.exchange.internal.math.MathTerm;
import org.costate.exchange.internal.math.MathTerm.Kind;
import org.costate.exchange.internal.sbml.SbmlModel.Formula;

/** Finds what the algebraic rules determine, which SBML leaves unsaid. */
final class AlgebraicRules {
    private AlgebraicRules() {}

    /** Matches each rule with a candidate that stands in it, the earlier the better, and returns the rules by those ids. */
    static Map<String, Formula> match(List<Formula> rules, List<String> candidates) {
        Map<String, Integer> ranks = new HashMap<>();
        candidates.forEach(id -> ranks.put(id, ranks.size()));
        List<List<String>> options = rules.stream()
                .map(rule -> rule.term().names().stream()
                        .filter(ranks::containsKey)
                        .sorted(Comparator.comparingInt(id -> ranks.getOrDefault(id, 0)))
                        .toList())
                .toList();
        Map<String, Integer> ruleOf = new LinkedHashMap<>();
        String[] idOf = new String[rules.size()];
        for (int rule = 0; rule < rules.size(); rule++) {
            if (!augment(rule, options, ruleOf, idOf)) {
                throw rules.get(rule)
                        .origin()
                        .error("nothing is left for this rule to determine: all in it is constant,"
                                + " or set by reactions and other rules; remove it, or free a variable");
            }
        }
        Map<String, Formula> matched = new LinkedHashMap<>();
        ruleOf.forEach((id, rule) -> matched.put(id, rules.get(rule)));
        return matched;
    }

    /** Searches breadth first for a free candidate, through rules that could give up theirs for another. */
    private static boolean augment(int first, List<List<String>> options, Map<String, Integer> ruleOf, String[] idOf) {
        Map<String, Integer> reachedFrom = new HashMap<>();
        Deque<Integer> waiting = new ArrayDeque<>(List.of(first));
        while (!waiting.isEmpty()) {
            int rule = waiting.remove();
            for (String id : options.get(rule)) {
                if (reachedFrom.putIfAbsent(id, rule) != null) {
                    continue;
                } else if (ruleOf.containsKey(id)) {
                    waiting.add(ruleOf.get(id));
                    continue;
                }
                for (String free = id; free != null; ) {
                    int taker = Objects.requireNonNull(reachedFrom.get(free));
                    String released = idOf[taker];
                    ruleOf.put(free, taker);
                    idOf[taker] = free;
                    free = released;
                }
                return true;
            }
        }
        return false;
    }

    /** Solves a rule for an id that stands in it once, and only under the four basic operators. */
    static Optional<MathTerm> solve(MathTerm rule, String id) {
        MathTerm unknown = MathTerm.name(id);
        if (rule.parts().filter(unknown::equals).count() != 1) {
            return Optional.empty();
        }
        MathTerm side = rule;
        MathTerm value = MathTerm.ZERO;
        while (!side.equals(unknown)) {
            if (side.kind() != Kind.OPERATOR || !Set.of("+", "-", "*", "/").contains(side.text())) {
                return Optional.empty();
            }
            List<MathTerm> others = new ArrayList<>(side.operands());
            int at = IntStream.range(0, others.size())
                    .filter(i -> others.get(i).names().contains(id))
                    .findFirst()
                    .orElseThrow();
            MathTerm inner = others.remove(at);
            value = switch (side.text()) {
                case "+" -> difference(value, MathTerm.sum(others));
                case "*" -> value.over(MathTerm.product(others));
                case "/" -> at == 0 ? value.times(others.get(0)) : others.get(0).over(value);
                default ->
                    others.isEmpty()
                            ? negative(value)
                            : at == 0 ? difference(others.get(0), negative(value)) : difference(others.get(0), value);
            };
            side = inner;
        }
        return Optional.of(value);
    }

    private static MathTerm difference(MathTerm a, MathTerm b) {
        return b.equals(MathTerm.ZERO) ? a : a.equals(MathTerm.ZERO) ? negative(b) : a.minus(b);
    }

    private static MathTerm negative(MathTerm term) {
        if (term.is(Kind.OPERATOR, "-") && term.operands().size() == 1) {
            return term.operands().get(0);
        }
        return term.equals(MathTerm.ZERO) ? term : term.negated();
    }
}
