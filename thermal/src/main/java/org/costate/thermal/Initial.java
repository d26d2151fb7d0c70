package org.costate.thermal;

import java.util.Locale;

/** Where the nodes start that no column measures. */
public enum Initial {
    /** At temperatures that the fit estimates. */
    ESTIMATE,
    /** In balance with the first measured temperatures and powers. */
    STEADY,
    /** At the first measurement of the nearest sensor. */
    INDOOR,
    /** At the first temperature of the network's first boundary. */
    OUTDOOR;

    /** Returns the name in lower case, as the command writes it. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
