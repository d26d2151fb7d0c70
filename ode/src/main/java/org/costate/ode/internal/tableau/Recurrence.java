package org.costate.ode.internal.tableau;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.ode.internal.tableau.StepEquation.Factor;
import org.costate.ode.internal.tableau.StepEquation.Term;
import org.costate.ode.internal.tableau.StepVector.Role;

/**
 * The Runge-Kutta step of a tableau, as equations that any {@link StageAlgebra} can carry out. Immutable.
 *
 * <pre>
 * Z[i] = y + h Σ a[i][j] k[j] + u[i]      k[i] = f(t + c[i] h, Z[i])      y' = y + h Σ b[i] k[i] + u[last]
 * </pre>
 *
 * Only a model with algebraic states has the u. They are what makes its algebraic equations hold at each implicit
 * stage. Since they carry no factor h, a step stays well conditioned however short it is.
 *
 * <p>The equations are written once. They are linear, so tangents obey them too, and the adjoint is their transpose,
 * which is derived here. Tangent and adjoint therefore agree however well Newton's method solved the stages.
 */
public final class Recurrence {
    /** How many coefficients the polynomial through a step has. */
    public static final int COEFFICIENTS = 5;

    private static final Map<List<Object>, Recurrence> WRITTEN = new ConcurrentHashMap<>();

    private final Tableau tableau;
    private final boolean algebraic;
    private final int stages;
    private final double stabilityLimit;
    private final List<StepEquation> forward;
    private final List<StepEquation> withError;
    private final List<StepEquation> shifted;
    private final List<StepEquation> backward;
    private final List<List<StepEquation>> guesses;

    private Recurrence(Tableau tableau, boolean algebraic, boolean continuous) {
        this.tableau = tableau;
        this.algebraic = algebraic;
        stabilityLimit = tableau.stabilityLimit();
        List<StepEquation> outputs = new ArrayList<>();
        for (int power = 0; continuous && power < COEFFICIENTS; power++) {
            outputs.add(coefficient(power));
        }
        outputs.add(end());
        stages = stagesRead(outputs);
        forward = afterStages(stages, outputs);
        shifted = forward.stream().map(Recurrence::withMovingLength).toList();
        backward = transposed();
        if (tableau.isAdaptive()) {
            outputs.add(output(StepVector.ERROR, 0, tableau.errors(), Interpolations.algebraicDefect(tableau)));
        }
        withError = afterStages(tableau.stages(), outputs);
        guesses = IntStream.range(0, tableau.stages()).mapToObj(this::guesses).toList();
    }

    /**
     * Returns the recurrence of a tableau.
     *
     * @param algebraic whether the model has algebraic states, which the tableau must then be able to solve
     * @param continuous whether the polynomial through the step is among the outputs
     */
    public static Recurrence of(Tableau tableau, boolean algebraic, boolean continuous) {
        return WRITTEN.computeIfAbsent(
                List.of(tableau, algebraic, continuous), key -> new Recurrence(tableau, algebraic, continuous));
    }

    public Tableau tableau() {
        return tableau;
    }

    /** Returns how many stages the outputs depend on; any further one serves only the error estimate. */
    public int stages() {
        return stages;
    }

    /** Returns the largest product of the step's length and a rate of decay that is stable; it may be infinite. */
    public double stabilityLimit() {
        return stabilityLimit;
    }

    /** Carries values or tangents from the start to the outputs. */
    public void forward(StageAlgebra algebra) {
        run(forward, Role.STAGE, algebra);
    }

    /** Does as {@link #forward}, and also estimates the error if the tableau can. Tells whether all stages were solved. */
    public boolean forwardWithError(StageAlgebra algebra) {
        return run(withError, Role.STAGE, algebra);
    }

    /** Carries a tangent from the start to the outputs while the step's length changes too. */
    public void shifted(StageAlgebra algebra) {
        run(shifted, Role.STAGE, algebra);
    }

    /** Carries adjoints from the outputs to the start. */
    public void backward(StageAlgebra algebra) {
        run(backward, Role.SLOPE, algebra);
    }

    /** Sets the unknowns of an implicit stage to a first guess, from the stages before it. */
    public void guess(int stage, StageAlgebra algebra) {
        guesses.get(stage).forEach(algebra::combine);
    }

    private static boolean run(List<StepEquation> equations, Role entersModel, StageAlgebra algebra) {
        for (int i = 0; i < equations.size(); i++) {
            StepEquation equation = equations.get(i);
            StepVector target = equation.target();
            algebra.combine(equation);
            if (target.role() == entersModel && !algebra.solve(target.index())) {
                return false;
            }
        }
        return true;
    }

    private StepEquation stage(int stage) {
        List<Term> known = new ArrayList<>(List.of(new Term(1, Factor.ONE, StepVector.START)));
        known.addAll(terms(Arrays.copyOf(tableau.a()[stage], stage), Factor.LENGTH, Role.SLOPE));
        List<Term> implicit = new ArrayList<>();
        if (tableau.diagonal(stage) != 0) {
            implicit.add(new Term(tableau.diagonal(stage), Factor.LENGTH, Role.SLOPE.at(stage)));
            if (algebraic) {
                implicit.add(new Term(1, Factor.ONE, Role.ALGEBRAIC.at(stage)));
            }
        }
        return new StepEquation(Role.STAGE.at(stage), known, implicit);
    }

    private StepEquation end() {
        double[] last = new double[tableau.stages()];
        last[last.length - 1] = 1;
        return output(StepVector.END, 1, tableau.b(), last);
    }

    private StepEquation coefficient(int power) {
        return output(
                Role.COEFFICIENT.at(power),
                power == 0 ? 1 : 0,
                Interpolations.ofSlopes(tableau, power),
                Interpolations.ofAlgebraic(tableau, power));
    }

    private StepEquation output(StepVector target, double ofStart, double[] ofSlopes, double[] ofAlgebraic) {
        List<Term> terms = new ArrayList<>(terms(new double[] {ofStart}, Factor.ONE, Role.START));
        terms.addAll(terms(ofSlopes, Factor.LENGTH, Role.SLOPE));
        terms.addAll(algebraic ? terms(ofAlgebraic, Factor.ONE, Role.ALGEBRAIC) : List.of());
        return new StepEquation(target, terms, List.of());
    }

    private List<StepEquation> guesses(int stage) {
        double[] weights = Interpolations.extrapolation(tableau, stage);
        return (algebraic ? Stream.of(Role.SLOPE, Role.ALGEBRAIC) : Stream.of(Role.SLOPE))
                .map(role -> new StepEquation(role.at(stage), terms(weights, Factor.ONE, role), List.of()))
                .toList();
    }

    private static List<Term> terms(double[] weights, Factor factor, Role role) {
        return IntStream.range(0, weights.length)
                .filter(index -> weights[index] != 0)
                .mapToObj(index -> new Term(weights[index], factor, role.at(index)))
                .toList();
    }

    private static int stagesRead(List<StepEquation> outputs) {
        return outputs.stream()
                .flatMap(output -> output.known().stream())
                .mapToInt(term -> term.vector().index() + 1)
                .max()
                .orElseThrow();
    }

    private List<StepEquation> afterStages(int count, List<StepEquation> outputs) {
        return Stream.concat(IntStream.range(0, count).mapToObj(this::stage), outputs.stream())
                .toList();
    }

    /** The product rule: the tangent of h k has the further term dh k. That k is known even in an implicit term. */
    private static StepEquation withMovingLength(StepEquation equation) {
        Stream<Term> further = Stream.concat(equation.known().stream(), equation.implicit().stream())
                .filter(term -> term.factor() == Factor.LENGTH)
                .map(term -> new Term(term.weight(), Factor.LENGTH_TANGENT, term.vector()));
        return new StepEquation(
                equation.target(),
                Stream.concat(equation.known().stream(), further).toList(),
                equation.implicit());
    }

    private List<StepEquation> transposed() {
        List<StepEquation> equations = new ArrayList<>();
        for (int stage = stages - 1; stage >= 0; stage--) {
            if (algebraic && tableau.diagonal(stage) != 0) {
                equations.add(adjointOf(Role.ALGEBRAIC.at(stage)));
            }
            equations.add(adjointOf(Role.SLOPE.at(stage)));
        }
        equations.add(adjointOf(StepVector.START));
        return equations;
    }

    /** The adjoint of a vector is the sum of those of the vectors that it enters, with the same weights. */
    private StepEquation adjointOf(StepVector vector) {
        List<Term> known = new ArrayList<>();
        List<Term> implicit = new ArrayList<>();
        // The end comes first, so that the adjoint of the start can take its place in memory.
        for (int i = -1; i < forward.size() - 1; i++) {
            StepEquation reader = forward.get(Math.floorMod(i, forward.size()));
            known.addAll(transposed(reader.known(), vector, reader.target()));
            implicit.addAll(transposed(reader.implicit(), vector, reader.target()));
        }
        return new StepEquation(vector, known, implicit);
    }

    private static List<Term> transposed(List<Term> terms, StepVector read, StepVector reader) {
        return terms.stream()
                .filter(term -> term.vector().equals(read))
                .map(term -> new Term(term.weight(), term.factor(), reader))
                .toList();
    }
}
