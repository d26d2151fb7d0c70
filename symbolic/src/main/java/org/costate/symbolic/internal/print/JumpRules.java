package org.costate.symbolic.internal.print;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.costate.core.internal.model.Feature;
import org.costate.core.internal.model.ModelDefinition;

/** Spells the general rules by which the adjoint passes a switch, an event, a delay and a steady start. */
record JumpRules(Notation notation) {
    List<Passage> of(ModelDefinition model, boolean hasSwitches) {
        List<Passage> rules = new ArrayList<>();
        if (hasSwitches || !model.events().isEmpty() || !model.doses().isEmpty()) {
            rules.add(jump());
        }
        if (hasSwitches) {
            rules.add(crossing());
        }
        if (!model.delays().isEmpty()) {
            rules.add(delay());
        }
        if (model.has(Feature.STEADY_START)) {
            rules.add(new Passage(
                    "The initial state is the end of a run to rest. The adjoint goes back through its steps too, and then through the initial values:",
                    List.of(new Line(
                            notation.indexed("lambda", notation.name("rest")), "=", notation.indexed("lambda", "0")))));
        }
        return rules;
    }

    private Passage jump() {
        String after = side("lambda", "after");
        String motion = notation.derivative("R", "t") + " + " + times(bracketed("R", "Y"), side("f", "before")) + " - "
                + side("f", "after");
        return new Passage(
                "A step ends at the instant T of each switch, event and dose. There the state jumps to R, which leaves alone what is not"
                        + " assigned. With f the derivatives of the two steps for their ends, which tend to the rates, the jump conditions are:",
                List.of(
                        new Line(side("Y", "after"), "=", notation.call("R", List.of("T", side("Y", "before")))),
                        new Line(mu(), "=", times(notation.transposed(after), notation.brackets(motion))),
                        new Line(side("lambda", "before"), "=", throughJump("Y")),
                        new Line(notation.derivative("J", "a"), "+=", throughJump("a"))));
    }

    private String throughJump(String variable) {
        return times(notation.transposed(bracketed("R", variable)), side("lambda", "after")) + " + "
                + times(mu(), notation.derivative("T", variable));
    }

    private Passage crossing() {
        String speed = notation.derivative("g", "t") + " + " + times(bracketed("g", "Y"), side("f", "before"));
        Function<String, Line> slope = variable -> new Line(
                notation.derivative("T", variable),
                "=",
                "-"
                        + notation.fraction(
                                bracketed("g", variable), notation.stacks() ? speed : notation.brackets(speed)));
        return new Passage(
                "At a switch, and at the event whose condition it turns, T keeps the switch's function g on its threshold:",
                List.of(slope.apply("Y"), slope.apply("a")));
    }

    private Passage delay() {
        String weight = notation.indexed("G", "d");
        return new Passage(
                "A delay d reads the polynomial p of an earlier step, or of an input, at the instant g. Its part of G goes to the"
                        + " parameters, and to the coefficients c of that polynomial, which the earlier step's adjoint takes up:",
                List.of(
                        new Line(
                                notation.derivative("J", "a"),
                                "+=",
                                notation.product(List.of(weight, bracketed("p", "g"), bracketed("g", "a")))),
                        new Line(notation.derivative("J", "c"), "+=", times(weight, bracketed("p", "c")))));
    }

    private String mu() {
        return notation.indexed("mu", "");
    }

    private String side(String symbol, String side) {
        return notation.indexed(symbol, notation.name(side));
    }

    private String bracketed(String of, String variable) {
        return notation.brackets(notation.derivative(of, variable));
    }

    private String times(String first, String second) {
        return notation.product(List.of(first, second));
    }
}
