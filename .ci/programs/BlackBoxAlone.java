// Depends on costate-solvers
import java.util.List;
import org.costate.core.Parameter;
import org.costate.core.Problem;
import org.costate.solvers.BlackBox;
import org.costate.solvers.Solver;

/** Finds the mean of two numbers, with no model. */
public class BlackBoxAlone {
    public static void main(String[] arguments) {
        Problem problem = BlackBox.ofResiduals(List.of(Parameter.of("a", 1)), 2, a -> new double[] {a[0] - 3, a[0] - 5})
                .problem();
        double mean = Solver.automatic().solve(problem).estimate("a").value();
        assert Math.abs(mean - 4) < 1e-5 : mean;
    }
}
