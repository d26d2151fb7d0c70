package org.costate.estimation.internal.kalman;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.ModelText;
import org.costate.core.internal.model.Observation;
import org.costate.estimation.internal.experiment.Course;
import org.costate.estimation.internal.experiment.ModelResidualSource;
import org.costate.estimation.internal.experiment.SlotMap;
import org.costate.estimation.internal.experiment.UnknownLayout;
import org.costate.estimation.internal.noise.NoiseLevel;
import org.costate.estimation.internal.objective.ResidualSource;
import org.costate.estimation.internal.objective.Residuals;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;

/** A linear model with process noise, bound to its data. Its residuals are the innovations of a Kalman filter. */
public final class KalmanSource extends ForwardingSource {
    private final ModelResidualSource simulation;
    private final StateSpace space;
    private final List<FilterSchedule> schedules = new ArrayList<>();
    private final List<FittedSeries> series;

    /**
     * One experiment.
     *
     * @param slots the free slots on which the matrices or the errors' variances depend
     * @param unknowns the unknown of each direction: those of {@code slots}, then the experiment's others
     */
    record FilterPlan(FilterSchedule schedule, int[] slots, int[] unknowns) {}

    private KalmanSource(ModelResidualSource simulation) {
        super(simulation);
        this.simulation = simulation;
        space = StateSpace.of(simulation.courses().get(0).model());
        simulation.courses().get(0).definition().observations().forEach(this::check);
        int row = 0;
        for (Course course : simulation.courses()) {
            FilterSchedule schedule = new FilterSchedule(course, row);
            schedules.add(schedule);
            row += schedule.rows.length;
        }
        // The variance of an innovation depends on the unknowns, whatever the measurement's own sd is.
        series = simulation.series().stream()
                .map(one -> one.withLevel(NoiseLevel.FITTED))
                .toList();
    }

    /**
     * Returns the simulation itself if its model has no {@code noise}, and else the filter on top of it.
     *
     * @throws org.costate.core.InputException if a model with noise is not linear, or an observation has no sd
     */
    public static ResidualSource around(ModelResidualSource simulation) {
        Tape noise = simulation.courses().get(0).definition().equations().processNoise();
        return Arrays.stream(noise.results()).allMatch(node -> noise.isExactly(node, 0))
                ? simulation
                : new KalmanSource(simulation);
    }

    private void check(Observation observation) {
        ModelText text = simulation.courses().get(0).definition().text();
        if (observation.comparison() == Observation.Comparison.LOG) {
            throw text.error(
                    observation.line(),
                    "`noise` needs a linear model, and `log` makes this observation nonlinear; remove one of the two");
        }
        if (observation.deviation() == null) {
            throw text.error(
                    observation.line(),
                    "a model with `noise` must say how far " + observation.column() + " may be off; add `: sd s` here,"
                            + " where s is a number or a parameter to estimate");
        }
    }

    /** Returns an experiment as the filter differentiates it, for these free parameters. */
    FilterPlan plan(int experiment, int[] free) {
        ModelDefinition model = simulation.courses().get(experiment).definition();
        SlotMap map = simulation.layout().slots(experiment);
        int[] moving = map.movingWith(free);
        int[] slots = Arrays.stream(moving)
                .filter(slot -> slot < model.slots().size())
                .filter(slot -> space.reads(slot)
                        || model.observations().stream()
                                .map(Observation::deviation)
                                .anyMatch(tape -> tape != null && tape.reads(Port.PARAMETER, slot)))
                .toArray();
        IntStream others = Arrays.stream(moving).filter(coordinate -> Arrays.binarySearch(slots, coordinate) < 0);
        int[] unknowns = IntStream.concat(Arrays.stream(slots), others)
                .map(map::parameterOf)
                .toArray();
        return new FilterPlan(schedules.get(experiment), slots, unknowns);
    }

    /** Returns the same model and data without the process noise. */
    public ModelResidualSource simulation() {
        return simulation;
    }

    int states() {
        return space.states();
    }

    StateSpace.Matrices matrices(int experiment, double[] point, int[] slots) {
        UnknownLayout layout = simulation.layout();
        return space.at(
                simulation
                        .courses()
                        .get(experiment)
                        .values(layout.slots(experiment).coordinates(point)),
                slots);
    }

    @Override
    public List<FittedSeries> series() {
        return series;
    }

    /** Derivatives are carried forward, so a solver does best to ask for the whole Jacobian. */
    @Override
    public boolean hasAdjoint() {
        return false;
    }

    @Override
    public Residuals newResiduals(int[] free) {
        return new Innovations(this, free);
    }
}
