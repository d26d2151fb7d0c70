package org.costate.estimation.internal.objective;

/** The spring of a {@link Pin}: one row, which reads the parameters alone. */
final class PinTerm implements CostTerm {
    private final Pin pin;
    private final ResidualSource source;
    private final int[] free;
    private final int row;
    private final double[] gradient;

    PinTerm(Pin pin, Formulation problem, int row) {
        this.pin = pin;
        this.row = row;
        source = problem.source();
        free = problem.freePositions();
        gradient = new double[source.parameters().size()];
    }

    @Override
    public double evaluate(double[] parameters, double[] rho) {
        ResidualSource.ReportValue report = source.reports(parameters).get(pin.report());
        for (int k : free) {
            gradient[k] = pin.stiffness() * report.gradient()[k];
        }
        rho[row] = pin.stiffness() * (report.value() - pin.target());
        return rho[row] * rho[row] / 2;
    }

    @Override
    public void multiply(Variation change) {
        change.residuals()[row] = Vectors.dot(gradient, change.parameters());
    }

    @Override
    public void addTransposed(double[] weights, Variation slopes) {
        Vectors.addScaled(slopes.parameters(), weights[row], gradient);
    }
}
