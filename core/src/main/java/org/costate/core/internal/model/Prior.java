package org.costate.core.internal.model;

import java.util.List;

/**
 * What was known of a parameter before the data. It is cut off at the parameter's bounds.
 *
 * @param arguments in the order of {@link Kind#arguments}
 */
public record Prior(Kind kind, List<Double> arguments) {
    /** The distributions, with the parameters that PEtab 2 gives them. Those of a logarithm are of the natural one. */
    public enum Kind {
        NORMAL("mean, sd"),
        LOGNORMAL("mean, sd"),
        LAPLACE("location, scale"),
        LOGLAPLACE("location, scale"),
        UNIFORM("lower, upper"),
        LOGUNIFORM("lower, upper"),
        CAUCHY("location, scale"),
        GAMMA("shape, scale"),
        EXPONENTIAL("scale"),
        CHISQUARE("degrees"),
        RAYLEIGH("scale");

        private final String arguments;

        Kind(String arguments) {
            this.arguments = arguments;
        }

        /** Returns what its arguments are called. */
        public List<String> arguments() {
            return List.of(arguments.split(", "));
        }
    }
}
