package org.costate.interval.internal.arithmetic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.costate.interval.Interval;
import org.junit.jupiter.api.Test;

/** Runs the IEEE 1788 test vectors in the folder that COSTATE_ITF1788 names. */
class Itf1788Test {
    private static final Set<String> TIGHTEST =
            Set.of("add", "sub", "mul", "div", "sqrt", "recip", "sqr", "neg", "abs", "min", "max", "sign");
    private static final Pattern VECTOR = Pattern.compile("^\\s*(\\w+) (.*)=\\s*(\\[[^\\]]*\\]);");
    private static final Pattern OPERAND = Pattern.compile("\\[[^\\]]*\\]|-?\\d+");

    @Test
    void everyApplicableVectorIsEnclosed() throws IOException {
        String folder = System.getProperty("COSTATE_ITF1788", System.getenv("COSTATE_ITF1788"));
        assumeTrue(folder != null && Files.isDirectory(Path.of(folder)), "COSTATE_ITF1788 names no folder");
        List<String> faults = new ArrayList<>();
        int checked = 0;
        try (Stream<Path> files = Files.list(Path.of(folder))) {
            for (Path file :
                    files.filter(path -> path.toString().endsWith(".itl")).toList()) {
                for (String line : Files.readAllLines(file)) {
                    checked += check(line, faults) ? 1 : 0;
                }
            }
        }
        System.out.println("ITF1788: " + checked + " vectors");
        assertThat(faults).isEmpty();
        assertThat(checked).isGreaterThan(3000);
    }

    private static boolean check(String line, List<String> faults) {
        Matcher vector = VECTOR.matcher(line);
        if (!vector.find() || line.contains("]_") || line.contains("nai")) {
            return false;
        }
        List<Interval> operands = OPERAND.matcher(vector.group(2))
                .results()
                .map(match -> parse(match.group()))
                .toList();
        Interval ours = apply(vector.group(1), operands);
        Interval expected = parse(vector.group(3));
        if (ours != null && !(TIGHTEST.contains(vector.group(1)) ? ours.equals(expected) : ours.contains(expected))) {
            faults.add(line.strip() + " gave " + Double.toHexString(ours.lower()) + " "
                    + Double.toHexString(ours.upper()));
        }
        return ours != null;
    }

    private static Interval apply(String name, List<Interval> operands) {
        Interval a = operands.get(0);
        Interval b = operands.size() > 1 ? operands.get(1) : Interval.ENTIRE;
        return switch (name) {
            case "add" -> a.add(b);
            case "sub" -> a.subtract(b);
            case "mul" -> a.multiply(b);
            case "div" -> a.divide(b);
            case "neg" -> a.negate();
            case "recip" -> Interval.of(1).divide(a);
            case "sqr" -> a.pow(Interval.of(2));
            case "sqrt" -> a.sqrt();
            case "pow", "pown" -> a.pow(b);
            case "exp" -> a.exp();
            case "exp2" -> Interval.of(2).pow(a);
            case "exp10" -> Interval.of(10).pow(a);
            case "log" -> a.log();
            case "log10" -> a.log10();
            case "sin" -> a.sin();
            case "cos" -> a.cos();
            case "tan" -> a.tan();
            case "asin" -> a.asin();
            case "acos" -> a.acos();
            case "atan" -> a.atan();
            case "atan2" -> a.atan2(b);
            case "sinh" -> a.sinh();
            case "cosh" -> a.cosh();
            case "tanh" -> a.tanh();
            case "abs" -> a.abs();
            case "sign" -> a.sign();
            case "min" -> a.min(b);
            case "max" -> a.max(b);
            default -> reverse(name, a, b, operands);
        };
    }

    private static Interval reverse(String name, Interval a, Interval b, List<Interval> operands) {
        Interval c = operands.size() > 2 ? operands.get(2) : Interval.ENTIRE;
        return switch (name) {
            case "sqrRev", "sqrRevBin" -> Reverse.wholePower(a, 2, b);
            case "absRev", "absRevBin" -> Reverse.abs(a, b);
            case "pownRev" -> Reverse.wholePower(a, b.lower(), Interval.ENTIRE);
            case "pownRevBin" -> Reverse.wholePower(a, c.lower(), b);
            case "sinRev", "sinRevBin" -> Reverse.sin(a, b);
            case "cosRev", "cosRevBin" -> Reverse.cos(a, b);
            case "tanRev", "tanRevBin" -> Reverse.tan(a, b);
            case "coshRev", "coshRevBin" -> Reverse.cosh(a, b);
            case "mulRev", "mulRevTen" -> Reverse.multiply(a, b, c);
            case "asinh" -> Special.asinh(a);
            case "acosh" -> Special.acosh(a);
            case "atanh" -> Special.atanh(a);
            default -> null;
        };
    }

    private static Interval parse(String text) {
        String[] bounds = text.replaceAll("[\\[\\]\\s]", "")
                .replace("infinity", "Infinity")
                .split(",");
        return switch (bounds[0]) {
            case "empty" -> Interval.EMPTY;
            case "entire" -> Interval.ENTIRE;
            default -> Interval.of(Double.parseDouble(bounds[0]), Double.parseDouble(bounds[bounds.length - 1]));
        };
    }
}
