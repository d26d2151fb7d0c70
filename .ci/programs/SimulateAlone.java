// Depends on costate-symbolic
import java.util.Map;
import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.core.Problem;
import org.costate.core.Simulation;
import org.costate.symbolic.Formulas;

/** Simulates exp(-2t), and takes a cost, with no solver. */
public class SimulateAlone {
    public static void main(String[] arguments) {
        Model model = Formulas.compile("parameter k = 2\ny' = -k*y\ny(0) = 1\nobserve y");
        Dataset data = Dataset.of(Map.of("t", new double[] {1}, "y", new double[] {0}));
        double value = Simulation.of(model, data).series("y")[0];
        assert Math.abs(value - Math.exp(-2)) < 1e-7 : value;
        double cost = Problem.of(model, data).cost(new double[] {1});
        assert Math.abs(cost - Math.exp(-2) / 2) < 1e-7 : cost;
    }
}
