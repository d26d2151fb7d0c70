package org.costate.tape.internal.bytecode;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.costate.tape.internal.compiler.BytecodeCompiler;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;
import org.costate.tape.internal.graph.TapeCompiler;
import org.costate.tape.internal.graph.Variables;
import org.junit.jupiter.api.Test;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.commons.CodeSizeEvaluator;

class CompiledTapeTest {
    /** Returns the size of each method that is generated for some rates and their derivatives. */
    private static List<Integer> methodSizes(Tape rates, int parameters) {
        Variables variables = new Variables(rates.resultCount(), parameters, 0, 0);
        TapeCompiler compiler = new BytecodeCompiler();
        List<CodeSizeEvaluator> methods = new ArrayList<>();
        ClassVisitor measurer = new ClassVisitor(Opcodes.ASM9) {
            @Override
            public MethodVisitor visitMethod(
                    int access, String name, String descriptor, String signature, String[] thrown) {
                methods.add(new CodeSizeEvaluator(null));
                return methods.get(methods.size() - 1);
            }
        };
        for (Tape tape : List.of(
                rates,
                compiler.adjoint(rates, variables),
                compiler.jacobian(rates, variables).entries())) {
            new CompiledTape(tape)
                    .classes()
                    .forEach(generated -> new ClassReader(generated.bytes()).accept(measurer, 0));
        }
        return methods.stream().map(CodeSizeEvaluator::getMaxSize).toList();
    }

    /** A rod that is heated at one end, and radiates. */
    private static int rodBytes(int cells) {
        Graph graph = new Graph();
        int[] flows = new int[cells + 1];
        flows[0] = graph.apply(Operation.SIN, graph.load(Port.SIGNAL, 0));
        flows[cells] = graph.zero();
        for (int i = 1; i < cells; i++) {
            int drop = graph.subtract(graph.load(Port.STATE, i - 1), graph.load(Port.STATE, i));
            flows[i] = graph.multiply(graph.load(Port.PARAMETER, i - 1), drop);
        }
        int[] rates = new int[cells];
        for (int i = 0; i < cells; i++) {
            int power = graph.apply(Operation.POWER, graph.load(Port.STATE, i), graph.constant(4));
            rates[i] =
                    graph.subtract(graph.subtract(flows[i], flows[i + 1]), graph.multiply(graph.constant(0.1), power));
        }
        return methodSizes(graph.tape(rates), cells - 1).stream()
                .mapToInt(Integer::intValue)
                .sum();
    }

    @Test
    void arrayStatementsStayLoops() {
        assertThat(rodBytes(5000)).isLessThan(8000).isLessThan(rodBytes(500) * 12 / 10);
    }

    @Test
    void noMethodIsTooLargeForHotSpot() {
        Random random = new Random(7);
        for (int reactions : new int[] {10, 25, 40, 60, 100, 500}) {
            Graph graph = new Graph();
            int[] rates = new int[reactions / 3];
            Arrays.fill(rates, graph.zero());
            for (int r = 0; r < reactions; r++) {
                int[] species = random.ints(3, 0, rates.length).toArray();
                int first = graph.multiply(graph.load(Port.PARAMETER, r), graph.load(Port.STATE, species[0]));
                int other = graph.load(Port.STATE, species[1]);
                int rate =
                        switch (random.nextInt(3)) {
                            case 0 -> graph.multiply(first, other);
                            case 1 -> graph.divide(first, graph.add(graph.constant(1.5), other));
                            default -> graph.multiply(first, graph.apply(Operation.EXP, graph.negate(other)));
                        };
                rates[species[0]] = graph.subtract(rates[species[0]], rate);
                rates[species[2]] = graph.add(rates[species[2]], rate);
            }
            assertThat(methodSizes(graph.tape(rates), reactions)).allMatch(size -> size < 8000);
        }
    }
}
