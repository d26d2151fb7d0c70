package org.costate.tape.internal.bytecode;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.costate.core.internal.model.CompiledModel;
import org.costate.symbolic.Formulas;
import org.costate.tape.internal.graph.Tape;
import org.costate.tape.internal.graph.Variables;
import org.junit.jupiter.api.Test;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.commons.CodeSizeEvaluator;

class CompiledTapeTest {
    /** Returns the size of each method that is generated for a model's rates and their derivatives. */
    private static List<Integer> methodSizes(String text) {
        CompiledModel model = CompiledModel.of(Formulas.compile(text));
        Tape rates = model.definition().equations().rates();
        Variables variables = model.definition().variables();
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
                model.compiler().adjoint(rates, variables),
                model.compiler().jacobian(rates, variables).entries())) {
            new CompiledTape(tape)
                    .classes()
                    .forEach(generated -> new ClassReader(generated.bytes()).accept(measurer, 0));
        }
        return methods.stream().map(CodeSizeEvaluator::getMaxSize).toList();
    }

    private static int rodBytes(int cells) {
        return methodSizes("constant n = " + cells + "\n" + """
                        parameter k[1..n-1] = 100
                        q[i] = k[i]*(u[i] - u[i+1]) for i in 1..n-1
                        u[1]' = sin(3*t) - q[1]
                        u[i]' = q[i-1] - q[i] - 0.1*u[i]^4 for i in 2..n-1
                        u[n]' = q[n-1]
                        u[1..n](0) = 1
                        """).stream()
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
            StringBuilder text = new StringBuilder();
            String[] rates = new String[reactions / 3];
            Arrays.fill(rates, "0");
            for (int r = 0; r < reactions; r++) {
                int[] species = random.ints(3, 0, rates.length).toArray();
                String law = List.of("k%d*x%d*x%d", "k%d*x%d/(1.5 + x%d)", "k%d*x%d^2*exp(-x%d)")
                        .get(random.nextInt(3));
                text.append("parameter k" + r + "\nv" + r + " = " + law.formatted(r, species[0], species[1]) + "\n");
                rates[species[0]] += " - v" + r;
                rates[species[2]] += " + v" + r;
            }
            IntStream.range(0, rates.length)
                    .forEach(i -> text.append("x" + i + "' = " + rates[i] + "\nx" + i + "(0) = 1\n"));
            assertThat(methodSizes(text.toString())).allMatch(size -> size < 8000);
        }
    }
}
