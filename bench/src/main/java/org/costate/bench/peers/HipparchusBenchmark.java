package org.costate.bench.peers;

import org.costate.bench.Timed;
import org.costate.bench.workload.Workloads;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** The fit by Hipparchus, for JMH's profilers. It is {@code bench/peers/run} that checks the optimum. */
public class HipparchusBenchmark extends Timed {
    @Param({"gasoil", "methanol", "lynx-hare", "r3c2"})
    public String workload;

    @Param("DP853, log scale")
    public String setup;

    private HipparchusFit peer;

    @Setup
    public void prepare() {
        peer = new HipparchusFit(workload, Workloads.named(workload), setup);
    }

    @Benchmark
    public Answer fit() {
        return peer.fit();
    }
}
