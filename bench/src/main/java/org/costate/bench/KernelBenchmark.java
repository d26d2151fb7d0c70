package org.costate.bench;

import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.costate.bench.workload.LargeModels;
import org.costate.bench.workload.Workloads;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.ode.internal.dynamics.Differentiable;
import org.costate.symbolic.Formulas;
import org.costate.tape.internal.graph.Kernel;
import org.costate.tape.internal.graph.Tape;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** One call of the kernels of a model's rates, beside interpreting the same formulas. */
@OutputTimeUnit(TimeUnit.NANOSECONDS)
public class KernelBenchmark extends Timed {
    @Param({"methanol", "heat-1000", "reactions-500"})
    public String model;

    private Tape tape;
    private Kernel rates;
    private Kernel jacobian;
    private Kernel adjoint;
    private double[] parameters;
    private double[] signals;
    private double[] state;
    private double[] results;
    private double[] sums;

    @Setup
    public void prepare() {
        CompiledModel compiled = CompiledModel.of(
                model.matches(".*-\\d+")
                        ? Formulas.compile(LargeModels.text(model))
                        : Workloads.named(model).model());
        ModelDefinition definition = compiled.definition();
        tape = definition.equations().rates();
        Random random = new Random(1);
        parameters = random.doubles(definition.parameterCount(), 1, 2).toArray();
        signals = random.doubles(definition.signalCount(), 1, 2).toArray();
        state = random.doubles(tape.resultCount(), 1, 2).toArray();
        Differentiable formulas = new Differentiable(tape, definition.variables(), compiled.compiler());
        rates = prepared(formulas.valueKernel());
        jacobian = prepared(formulas.jacobianKernel());
        adjoint = prepared(formulas.adjointKernel());
        results = new double[Math.max(state.length, formulas.jacobian().columns().length)];
        sums = new double[formulas.adjoint().sumCount()];
    }

    private Kernel prepared(Supplier<Kernel> maker) {
        Kernel kernel = maker.get();
        kernel.prepare(parameters);
        return kernel;
    }

    @Benchmark
    public double[] interpreted() {
        return tape.evaluate(parameters, signals, state);
    }

    @Benchmark
    public double[] rates() {
        rates.run(signals, state, results);
        return results;
    }

    @Benchmark
    public double[] jacobian() {
        jacobian.run(signals, state, results);
        return results;
    }

    @Benchmark
    public double[] adjoint() {
        adjoint.run(signals, state, state, results, sums);
        return sums;
    }
}
