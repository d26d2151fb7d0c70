// Depends on costate-thermal costate-data
import java.nio.file.Path;
import org.costate.core.Dataset;
import org.costate.data.DataFiles;
import org.costate.solvers.Fit;
import org.costate.thermal.Network;
import org.costate.thermal.ThermalProblem;

/** Fits a network to the house, whose indoor air was simulated with 6e6 J/K. */
public class BuildingAlone {
    public static void main(String[] arguments) {
        Dataset data = DataFiles.read(Path.of(arguments[0], "house/house.csv"));
        Fit fit = ThermalProblem.of(Network.catalogue("r3c2"), data).fit();
        double capacity = fit.parameters().get(0).value();
        assert Math.abs(capacity - 6e6) < 2e5 : fit.parameters();
    }
}
