// Depends on costate
import java.nio.file.Path;
import org.costate.core.Model;
import org.costate.core.Problem;
import org.costate.data.DataFiles;
import org.costate.solvers.LevenbergMarquardt;
import org.costate.symbolic.Formulas;

/** Fits the house, which was simulated with a capacity of 6e6 J/K. */
public class WholeLibrary {
    public static void main(String[] arguments) {
        Model model = Formulas.compile(Path.of(arguments[0], "house/house.model"));
        Problem problem = Problem.of(model, DataFiles.read(Path.of(arguments[0], "house/house.csv")));
        double capacity =
                new LevenbergMarquardt().solve(problem).estimate("c_res").value();
        assert Math.abs(capacity - 6e6) < 1e5 : capacity;
    }
}
