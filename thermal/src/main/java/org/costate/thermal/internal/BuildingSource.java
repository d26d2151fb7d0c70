package org.costate.thermal.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.costate.core.Parameter;
import org.costate.core.Warning;
import org.costate.estimation.internal.experiment.ExperimentPlan;
import org.costate.estimation.internal.experiment.ModelResidualSource;
import org.costate.estimation.internal.experiment.SlotMap;
import org.costate.estimation.internal.kalman.ForwardingSource;
import org.costate.estimation.internal.objective.ResidualSource;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/** Adds a network's time constants to its model's reports. As eigenvalues, they have no formula to put in its text. */
public final class BuildingSource extends ForwardingSource {
    static final String TIME_CONSTANT = "tau_";

    private final ModelResidualSource simulation;
    private final BoundNetwork boundNetwork;

    public BuildingSource(ResidualSource inner, BoundNetwork boundNetwork) {
        super(inner);
        this.boundNetwork = boundNetwork;
        simulation = find(inner, ModelResidualSource.class).orElseThrow();
    }

    /** Returns the units of the network behind a source, by name; none for any other model. */
    public static Map<String, String> unitsIn(ResidualSource source) {
        return find(source, BuildingSource.class)
                .map(building -> building.boundNetwork.units())
                .orElse(Map.of());
    }

    ModelResidualSource simulation() {
        return simulation;
    }

    BoundNetwork network() {
        return boundNetwork;
    }

    boolean hasThermostat() {
        return boundNetwork.hasThermostat();
    }

    double cycleHeight() {
        return boundNetwork.cycleHeight();
    }

    double secondsPerUnit() {
        return boundNetwork.secondsPerUnit();
    }

    /** The bounds span many decades only to be out of the way. A prior that is uniform in them would favour the top one. */
    @Override
    public List<Parameter> parameters() {
        return super.parameters().stream()
                .map(parameter -> parameter.isLogarithmic() ? parameter.withLogScale() : parameter)
                .toList();
    }

    @Override
    public List<Warning> warnings() {
        return Stream.concat(boundNetwork.warnings().stream(), super.warnings().stream())
                // A network's unit of time is that of the data, so the two cannot disagree.
                .filter(warning -> !warning.code().equals("time-unit"))
                .toList();
    }

    @Override
    public List<ReportValue> reports(double[] point) {
        ExperimentPlan plan = simulation.plans().get(0);
        SlotMap map = simulation.layout().slots(0);
        int[] slots = map.movingWith(simulation.initiallyFree());
        RateMatrix rates = RateMatrix.of(plan.model());
        double[][] matrix = rates.at(plan.values(map.coordinates(point)), slots);
        List<ReportValue> reports = new ArrayList<>(super.reports(point));
        int mode = 0;
        for (double[] rate : eigenvalues(symmetric(matrix, rates.size()), rates.size())) {
            double time = -secondsPerUnit() / rate[0];
            double[] gradient = new double[point.length];
            for (int d = 0; d < slots.length; d++) {
                map.addDerivative(slots[d], -time * rate[1 + d] / rate[0], gradient);
            }
            reports.add(new ReportValue(TIME_CONSTANT + ++mode, time > 0 ? time : Double.NaN, gradient));
        }
        return reports;
    }

    /**
     * Scaling each node by the root of its capacity makes A symmetric, with entries √(AᵢⱼAⱼᵢ). A slow sensor takes no
     * heat, so its entries vanish, which leaves the eigenvalues as they are too. Each entry carries its derivatives.
     */
    private static double[][] symmetric(double[][] rates, int size) {
        double[][] result = new double[rates.length][rates[0].length];
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                double[] one = rates[i * size + j];
                double[] other = rates[j * size + i];
                double[] entry = result[i * size + j];
                entry[0] = i == j ? one[0] : Math.sqrt(Math.abs(one[0] * other[0]));
                for (int d = 1; entry[0] != 0 && d < entry.length; d++) {
                    entry[d] = (one[d] * other[0] + one[0] * other[d]) / (2 * entry[0]);
                }
            }
        }
        return result;
    }

    /** Returns the eigenvalues from the slowest mode down, each with its derivatives vᵀ dS v. */
    private static List<double[]> eigenvalues(double[][] matrix, int size) {
        EigenDecomposition_F64<DMatrixRMaj> modes = DecompositionFactory_DDRM.eig(size, true, true);
        boolean found = modes.decompose(DMatrixRMaj.wrap(
                size, size, Arrays.stream(matrix).mapToDouble(entry -> entry[0]).toArray()));
        List<double[]> eigenvalues = new ArrayList<>();
        for (int mode = 0; mode < size; mode++) {
            double[] eigenvalue = new double[matrix[0].length];
            DMatrixRMaj vector = found ? modes.getEigenVector(mode) : null;
            for (int entry = 0; entry < matrix.length; entry++) {
                double weight = vector == null ? Double.NaN : vector.get(entry / size) * vector.get(entry % size);
                for (int d = 0; d < eigenvalue.length; d++) {
                    eigenvalue[d] += weight * matrix[entry][d];
                }
            }
            eigenvalues.add(eigenvalue);
        }
        eigenvalues.sort(Comparator.comparingDouble(eigenvalue -> -eigenvalue[0]));
        return eigenvalues;
    }
}
