// Depends on costate-results
import java.nio.file.Path;
import org.costate.core.Dataset;
import org.costate.core.Problem;
import org.costate.data.DataFiles;
import org.costate.results.Forecast;
import org.costate.results.Report;
import org.costate.results.SavedFit;
import org.costate.solvers.LevenbergMarquardt;
import org.costate.symbolic.Formulas;

/** Saves a fit, forecasts from its text with a band, and makes the report, whose scripts come from another jar. */
public class ForecastAlone {
    public static void main(String[] arguments) {
        Path folder = Path.of(arguments[0], "decay");
        Problem problem = Problem.of(
                Formulas.compile(folder.resolve("decay.model")), DataFiles.read(folder.resolve("decay.csv")));
        String json = SavedFit.of(new LevenbergMarquardt().solve(problem)).toJson();
        Forecast forecast = SavedFit.parse(json).forecast(Dataset.empty(), 1, 2);
        assert forecast.lower("y")[1] < forecast.series("y")[1] : forecast.warnings();
        assert Report.of(forecast).html().contains("uPlot");
    }
}
