package org.costate.ode.internal.control;

import org.costate.ode.internal.scheme.ErrorScale;
import org.costate.tape.internal.graph.Tape;

/** Learns from a run where the floors of error control were too high, and has it repeated with lower ones. */
final class FloorWatch {
    private final ErrorScale scale;
    private final Troughs troughs;
    private final Births births;

    FloorWatch(Tape rates, ErrorScale scale, boolean[] observedByRatio) {
        this.scale = scale;
        troughs = new Troughs(rates, scale, observedByRatio);
        births = new Births(rates.resultCount(), scale);
    }

    /** Puts every floor back, so that a result depends on nothing that ran before. */
    void forget() {
        scale.restoreFloors();
        births.begin();
    }

    void start(double time, double[] state) {
        troughs.start(state);
        births.start(time, state);
    }

    /** Sees the state after a step, and tells whether the run must start again. */
    boolean rejectsStep(double time, double[] state) {
        return troughs.callsForRestart(state) || births.callsForRestart(time, state);
    }

    /** Tells whether a run that has ended must be repeated. */
    boolean rejectsRun() {
        return births.rejectsRun();
    }
}
