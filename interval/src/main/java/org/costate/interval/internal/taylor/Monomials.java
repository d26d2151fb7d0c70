package org.costate.interval.internal.taylor;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** The monomials of some variables up to a total degree, numbered by rising degree: 1, then the variables, and so on. */
public final class Monomials {
    private final int variables;
    private final int order;
    private final int[][] exponents;

    /** The monomials of degree d are those from {@code starts[d]} up to {@code starts[d + 1]}. */
    final int[] starts;

    /** For each monomial, its products with the monomials 0, 1, ... as far as they stay within the order. */
    final int[][] products;

    /** Each monomial but 1 is an earlier one times a variable. */
    final int[] earlier;

    final int[] factors;
    private final boolean[] squares;

    public Monomials(int variables, int order) {
        this.variables = variables;
        this.order = variables == 0 ? 0 : order;
        this.starts = new int[this.order + 2];
        List<int[]> all = new ArrayList<>();
        for (int degree = 0; degree <= this.order; degree++) {
            list(new int[variables], 0, degree, all);
            starts[degree + 1] = all.size();
        }
        this.exponents = all.toArray(int[][]::new);
        this.products = products(exponents, starts);
        this.earlier = new int[exponents.length];
        this.factors = new int[exponents.length];
        for (int variable = 0; variable < variables; variable++) {
            for (int monomial = 0; monomial < products[1 + variable].length; monomial++) {
                earlier[products[1 + variable][monomial]] = monomial;
                factors[products[1 + variable][monomial]] = variable;
            }
        }
        this.squares = new boolean[exponents.length];
        for (int monomial = 0; monomial < squares.length; monomial++) {
            squares[monomial] = IntStream.of(exponents[monomial]).allMatch(exponent -> exponent % 2 == 0);
        }
    }

    /** Returns the monomials of the highest order, up to a given one, that are no more than a given number. */
    public static Monomials within(int variables, int highestOrder, int mostTerms) {
        return new Monomials(variables, orderWithin(variables, highestOrder, mostTerms));
    }

    /** Returns the order that {@link #within} takes, which is at least 1. */
    public static int orderWithin(int variables, int highestOrder, int mostTerms) {
        int order = 1;
        long terms = variables + 1L;
        while (order < highestOrder && terms * (variables + order + 1) / (order + 1) <= mostTerms) {
            terms = terms * (variables + order + 1) / (order + 1);
            order++;
        }
        return order;
    }

    private static void list(int[] exponents, int first, int degree, List<int[]> all) {
        if (degree == 0) {
            all.add(exponents.clone());
        }
        for (int variable = first; degree > 0 && variable < exponents.length; variable++) {
            exponents[variable]++;
            list(exponents, variable, degree - 1, all);
            exponents[variable]--;
        }
    }

    private static int[][] products(int[][] exponents, int[] starts) {
        Map<List<Integer>, Integer> numbers = new HashMap<>();
        for (int i = 0; i < exponents.length; i++) {
            numbers.put(sum(exponents[i], exponents[0]), i);
        }
        int[][] products = new int[exponents.length][];
        for (int i = 0; i < exponents.length; i++) {
            products[i] = new int
                    [starts[starts.length - 1 - IntStream.of(exponents[i]).sum()]];
            for (int j = 0; j < products[i].length; j++) {
                products[i][j] = Objects.requireNonNull(numbers.get(sum(exponents[i], exponents[j])));
            }
        }
        return products;
    }

    private static List<Integer> sum(int[] a, int[] b) {
        return IntStream.range(0, a.length).mapToObj(i -> a[i] + b[i]).toList();
    }

    public int variables() {
        return variables;
    }

    public int order() {
        return order;
    }

    public int size() {
        return exponents.length;
    }

    int exponent(int monomial, int variable) {
        return exponents[monomial][variable];
    }

    /** Tells whether a monomial is a square, and so never negative. */
    boolean isSquare(int monomial) {
        return squares[monomial];
    }
}
