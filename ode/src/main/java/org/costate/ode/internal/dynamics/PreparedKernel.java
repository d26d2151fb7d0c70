package org.costate.ode.internal.dynamics;

import java.util.function.Supplier;
import org.costate.tape.internal.graph.Kernel;
import org.jspecify.annotations.Nullable;

/** A kernel that is made when it first runs, and prepared again whenever the parameters of its context have changed. */
public final class PreparedKernel {
    private final Supplier<Kernel> maker;
    private final Context context;
    private final double[] parameters;
    private @Nullable Kernel kernel;
    private long revision = -1;

    public PreparedKernel(Supplier<Kernel> maker, Context context) {
        this(maker, context, context.values());
    }

    /** Creates a kernel whose own parameters follow from those of the context, and are up to date whenever it runs. */
    public PreparedKernel(Supplier<Kernel> maker, Context context, double[] parameters) {
        this.maker = maker;
        this.parameters = parameters;
        this.context = context;
    }

    public Kernel get() {
        Kernel ready = kernel;
        return ready != null && revision == context.revision() ? ready : prepare();
    }

    private Kernel prepare() {
        Kernel ready = kernel == null ? maker.get() : kernel;
        ready.prepare(parameters);
        kernel = ready;
        revision = context.revision();
        return ready;
    }
}
