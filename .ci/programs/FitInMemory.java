// Depends on costate-core costate-symbolic costate-solvers
import java.util.Map;
import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.core.Problem;
import org.costate.solvers.Solver;
import org.costate.symbolic.Formulas;

/** Fits exp(-2t), with no reader of files. */
public class FitInMemory {
    public static void main(String[] arguments) {
        Model model = Formulas.compile("parameter k = 1\ny' = -k*y\ny(0) = 1\nobserve y");
        Dataset data = Dataset.of(Map.of("t", new double[] {1, 2}, "y", new double[] {Math.exp(-2), Math.exp(-4)}));
        double rate =
                Solver.automatic().solve(Problem.of(model, data)).estimate("k").value();
        assert Math.abs(rate - 2) < 1e-5 : rate;
    }
}
