package org.costate.cli.batch;

import java.util.List;
import java.util.function.Supplier;
import org.costate.core.Model;
import org.costate.results.internal.json.Json;
import org.costate.solvers.Control;
import org.costate.solvers.Status;

/** How each case is fitted. Threads share it. */
interface Fitter {
    /** How a fit ended, and its description, which takes further runs of the model. */
    record Ending(Status status, Supplier<Json> json) {}

    /** Returns the text of the model or the network. */
    String text();

    /** Returns models that between them have the names which results will have. */
    List<Model> models();

    Ending fit(Case next, Control control);
}
