// Depends on costate-symbolic
import java.util.Map;
import java.util.TimeZone;
import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.core.Problem;
import org.costate.symbolic.Formulas;

/** Takes a gradient, and finds the system properties as they were. */
public class PropertiesUntouched {
    public static void main(String[] arguments) {
        // Java itself sets user.timezone at the first use of a zone.
        TimeZone.getDefault();
        Map<Object, Object> before = Map.copyOf(System.getProperties());
        Model model = Formulas.compile("parameter k = 2\ny' = -atan(k*y)\ny(0) = 1\nobserve y");
        Dataset data = Dataset.of(Map.of("t", new double[] {1}, "y", new double[] {0}));
        assert Problem.of(model, data).linearize(new double[] {1}).gradient()[0] < 0;
        assert before.equals(System.getProperties()) : System.getProperties();
    }
}
