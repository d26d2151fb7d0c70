// Depends on costate-symbolic costate-interval
import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.interval.Interval;
import org.costate.interval.StateEstimator;
import org.costate.symbolic.Formulas;

/** Encloses exp(-1), with no solver. */
public class ProveAlone {
    public static void main(String[] arguments) {
        Model model = Formulas.compile("y' = -y\ny(0) = 1");
        Interval end = new StateEstimator()
                .enclose(model, Dataset.empty(), 1)
                .series("y")
                .get(0);
        assert end.contains(Math.exp(-1)) && end.upper() - end.lower() < 1e-3 : end;
    }
}
