import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import org.costate.core.Problem;
import org.costate.data.DataFiles;
import org.costate.solvers.Control;
import org.costate.solvers.Marginal;
import org.costate.solvers.Sampler;
import org.costate.symbolic.Formulas;

/** Samples MODEL DATA until Java has compiled the code, and prints the least sample size and processor seconds of a run. */
public class Warm {
    private static final int UNTIMED = 5;
    private static final int TIMED = 3;

    public static void main(String[] arguments) {
        OperatingSystemMXBean system = (OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean();
        Problem problem = Problem.of(Formulas.compile(Path.of(arguments[0])), DataFiles.read(Path.of(arguments[1])));
        for (int seed = 0; seed < UNTIMED; seed++) {
            leastSize(problem, TIMED + 1 + seed);
        }
        long began = system.getProcessCpuTime();
        double sum = 0;
        for (int seed = 1; seed <= TIMED; seed++) {
            sum += leastSize(problem, seed);
        }
        System.out.println(sum / TIMED + " " + (system.getProcessCpuTime() - began) / 1e9 / TIMED);
    }

    private static double leastSize(Problem problem, int seed) {
        return new Sampler()
                .sample(problem, Control.defaults().withSeed(seed).withThreads(1)).parameters().stream()
                        .mapToDouble(Marginal::ess)
                        .min()
                        .orElseThrow();
    }
}
