package org.costate.results;

import java.nio.file.Path;
import java.util.List;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.results.internal.draws.ChainFolder;
import org.costate.results.internal.draws.DrawTables;
import org.costate.results.internal.forecast.Calibration;
import org.costate.results.internal.forecast.DrawTable;
import org.costate.solvers.Posterior;
import org.costate.solvers.internal.posterior.PosteriorResult;

/** A posterior's draws, apart from its data. Their files are those of {@code costate sample --output}. Immutable. */
public final class SavedDraws {
    private final DrawTable table;

    private SavedDraws(DrawTable table) {
        this.table = table;
    }

    /**
     * Keeps a posterior's draws.
     *
     * @throws InputException if it has none
     */
    public static SavedDraws of(Posterior posterior) {
        return new SavedDraws(DrawTables.of(PosteriorResult.behind(posterior)));
    }

    /**
     * Writes one CSV file for each chain, laid out as CmdStan's, in place of any chains that the folder holds.
     *
     * @throws InputException if the posterior has no draws, or the folder cannot be written
     */
    public static void write(Posterior posterior, Path folder) {
        ChainFolder.of("the folder for the chains", folder, List.of()).write(posterior);
    }

    /**
     * Reads such a folder.
     *
     * @throws InputException if it cannot be read, or holds no chains
     */
    public static SavedDraws read(Path folder) {
        return new SavedDraws(DrawTables.read(folder));
    }

    /**
     * Simulates one experiment from the model's own start: at the parameters' medians, with bands from all the draws.
     *
     * @param model the one that was sampled
     * @param data the inputs; it may be empty if the model has none
     * @param times ascending values of t; with none, the instants of the data
     * @throws InputException if the draws or the data do not suit the model
     */
    public Forecast forecast(Model model, Dataset data, double... times) {
        Calibration calibration = Calibration.of(model).centredOn(table);
        return new Forecast(calibration, Forecast.Start.MODEL, data, times, table.bands(calibration));
    }
}
