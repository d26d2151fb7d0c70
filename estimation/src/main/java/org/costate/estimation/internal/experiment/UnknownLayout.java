package org.costate.estimation.internal.experiment;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.core.Parameter;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.ParameterSlot;
import org.costate.core.internal.model.ParameterSlot.Role;
import org.costate.core.internal.model.UnknownFunction;
import org.costate.estimation.internal.binding.Measurements;
import org.costate.estimation.internal.objective.ResidualSource.KnotGrid;
import org.costate.ode.internal.dynamics.Instants;

/** Numbers and names the parameters of all experiments, and gives each experiment its {@link SlotMap}. */
public final class UnknownLayout {
    private final List<ExperimentPlan> plans;
    private final List<Parameter> unknowns = new ArrayList<>();
    private final BitSet free = new BitSet();
    private final List<String> owners = new ArrayList<>();
    private final List<KnotGrid> functions = new ArrayList<>();
    private final int[][] unknownOf;
    private final double[][] starts;

    UnknownLayout(List<ExperimentPlan> plans, List<double[]> knots) {
        this.plans = plans;
        ModelDefinition model = plans.get(0).definition();
        int coordinate = model.slots().size() + model.variables().signals();
        int count = coordinate + knots.stream().mapToInt(times -> times.length).sum();
        unknownOf = new int[plans.size()][count];
        starts = new double[plans.size()][count];
        Arrays.stream(unknownOf).forEach(row -> Arrays.fill(row, -1));
        for (int slot = 0; slot < model.slots().size(); slot++) {
            addSlot(model.slots().get(slot), slot);
        }
        for (int function = 0; function < knots.size(); function++) {
            addFunction(model.functions().get(function), knots.get(function), coordinate);
            coordinate += knots.get(function).length;
        }
    }

    /** Returns the instants of each function's knots, which all experiments share. */
    static List<double[]> knots(ModelDefinition model, List<Measurements> experiments) {
        double start =
                experiments.stream().mapToDouble(Measurements::start).min().orElse(0);
        double end = experiments.stream().mapToDouble(Measurements::end).max().orElse(0);
        List<double[]> knots = new ArrayList<>();
        for (UnknownFunction function : model.functions()) {
            int count = function.knots();
            double[] times = IntStream.range(0, count)
                    .mapToDouble(k -> k == count - 1 ? end : start + (end - start) * k / (count - 1))
                    .toArray();
            for (Measurements data : count == 0 ? experiments : List.<Measurements>of()) {
                times = Instants.union(times, data.instants(), start, end);
            }
            knots.add(Instants.union(times, new double[] {start}, start, end));
        }
        return knots;
    }

    private void addSlot(ParameterSlot slot, int coordinate) {
        boolean separate = slot.perExperiment() && plans.size() > 1;
        for (int owner = 0; owner < (separate ? plans.size() : 1); owner++) {
            Parameter parameter = plans.get(owner).parameter(slot);
            add(
                    parameter.withName(parameter.name() + suffix(separate, owner)),
                    slot.role(),
                    separate ? owner : -1,
                    coordinate);
        }
    }

    private void addFunction(UnknownFunction function, double[] times, int firstCoordinate) {
        ParameterSlot slot = function.slot();
        boolean separate = slot.perExperiment() && plans.size() > 1;
        for (int owner = 0; owner < (separate ? plans.size() : 1); owner++) {
            if (slot.role() == Role.UNKNOWN) {
                functions.add(new KnotGrid(slot.name() + suffix(separate, owner), times, unknowns.size(), function));
            }
            Parameter shared = plans.get(owner).parameter(slot);
            UnknownFunction.Curve curve = function.start();
            for (int knot = 0; knot < times.length; knot++) {
                double start = curve == null
                        ? shared.start()
                        : Math.max(shared.lower(), Math.min(shared.upper(), curve.at(times[knot])));
                Parameter parameter = shared.withStart(start)
                        .withName(slot.name() + "[" + (knot + 1) + "]" + suffix(separate, owner));
                // A fixed function is as good as a known one, and its knots are no names of the model's.
                add(
                        parameter,
                        slot.role() == Role.UNKNOWN ? Role.UNKNOWN : Role.UNCERTAIN,
                        separate ? owner : -1,
                        firstCoordinate + knot);
            }
        }
    }

    private String suffix(boolean separate, int owner) {
        return separate ? "@" + plans.get(owner).data().name() : "";
    }

    private void add(Parameter parameter, Role role, int owner, int coordinate) {
        boolean numbered = role == Role.UNKNOWN || role == Role.FIXED;
        for (int experiment = Math.max(0, owner); experiment < (owner < 0 ? plans.size() : owner + 1); experiment++) {
            starts[experiment][coordinate] = parameter.start();
            unknownOf[experiment][coordinate] = numbered ? unknowns.size() : -1;
        }
        if (numbered) {
            free.set(unknowns.size(), role == Role.UNKNOWN);
            owners.add(owner < 0 ? "" : plans.get(owner).data().name());
            unknowns.add(parameter);
        }
    }

    /** Returns the parameters, those that the model fixes included. */
    public List<Parameter> unknowns() {
        return Collections.unmodifiableList(unknowns);
    }

    /** Tells whether the model leaves a parameter free. A problem may still fix it. */
    boolean isInitiallyFree(int parameter) {
        return free.get(parameter);
    }

    /** Returns the experiment whose own copy a parameter is, or the empty string. */
    String experimentOf(int parameter) {
        return owners.get(parameter);
    }

    public List<KnotGrid> functions() {
        return Collections.unmodifiableList(functions);
    }

    /** Returns the way from the parameters to an experiment's coordinates. */
    public SlotMap slots(int experiment) {
        return new SlotMap(unknownOf[experiment], starts[experiment]);
    }
}
