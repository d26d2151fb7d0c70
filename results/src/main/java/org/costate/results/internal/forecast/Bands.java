package org.costate.results.internal.forecast;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.costate.core.InputException;
import org.costate.core.ModelFailureException;
import org.costate.core.Simulation;
import org.costate.core.Warning;
import org.costate.core.internal.model.Backend;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.Observation;
import org.costate.estimation.internal.experiment.Simulator;
import org.costate.estimation.internal.objective.Names;
import org.costate.estimation.internal.objective.Vectors;
import org.costate.solvers.internal.trust.ParameterErrors;
import org.costate.tape.internal.graph.Port;

/**
 * The 95% bands of one simulation's series, by name, and what there is to say about them.
 *
 * @param byName lacks each series that has no band
 */
public record Bands(Map<String, Band> byName, List<Warning> warnings) {
    public static final Bands NONE = new Bands(Map.of(), List.of());
    static final String TOO_NARROW = "band-too-narrow";
    static final double TAIL = 0.025;

    private static final Backend BACKEND = FittedModel.withoutFunctions("a band");

    /** A move that the data does not see leaves a series alone if its parts cancel to this share. Null vectors are no more exact. */
    private static final double CANCELLED = 0.01;

    /** What makes the bands of a simulation, given how a simulator is run to get it. */
    @FunctionalInterface
    public interface Source {
        Bands of(Departure departure, Simulation central, Function<Simulator, Simulation> run);
    }

    static Bands absent(String reason) {
        return new Bands(Map.of(), List.of(new Warning("no-band", "there is no band: " + reason)));
    }

    /**
     * Returns the bands that follow, to first order, from the errors of the parameters and of the state, and from the noise.
     *
     * @throws InputException if the model has a feature that no band can take
     */
    public static Bands ofCovariance(Departure departure, Simulation central, Function<Simulator, Simulation> run) {
        requireTaken(departure);
        ParameterErrors errors = departure.errors();
        if (errors == null) {
            return absent(departure.obstacle());
        }
        Map<String, Band> bands = new LinkedHashMap<>();
        List<Warning> warnings = new ArrayList<>();
        double stretch = errors.quantile() / ParameterErrors.none().quantile();
        boolean knowsNoise = departure.facts().fitted() && !Double.isNaN(errors.noiseScale());
        Map<String, Spread> spreads = Spread.of(
                departure.simulator(),
                central,
                run,
                knowsNoise ? errors.noiseScale() : 1,
                knowsNoise ? errors.noiseScale() : 0);
        Map<String, double[][]> slopes = new HashMap<>();
        List<double[][]> effects = new ArrayList<>();
        spreads.forEach((name, spread) -> {
            double[][] own = slopes(central, name, errors);
            effects.add(addEffects(errors.factor(), own, spread.variance()));
            errors.unseen().stream()
                    .filter(move -> matters(move, own, spread.variance()))
                    .findFirst()
                    .ifPresentOrElse(
                            move -> warnings.add(undetermined(name, move, errors)), () -> slopes.put(name, own));
        });
        TrialRuns trials = new TrialRuns(departure.simulator(), run, errors, effects);
        spreads.forEach((name, spread) -> Optional.ofNullable(slopes.get(name))
                .ifPresent(own -> bands.put(
                        name,
                        trials.check(
                                name,
                                new Band(spread.quantiles(TAIL, stretch), spread.quantiles(1 - TAIL, stretch)),
                                spread.mean(),
                                own))));
        warnings.addAll(trials.warnings());
        warnings.addAll(cautions(departure, spreads.values()));
        return new Bands(bands, warnings);
    }

    /** Does as {@link #ofCovariance}, but gives a refusal or a failure as the reason why there is no band. */
    public static Bands ifPossible(Departure departure, Simulation central, Function<Simulator, Simulation> run) {
        try {
            return ofCovariance(departure, central, run);
        } catch (InputException | ModelFailureException refusal) {
            return absent(String.valueOf(refusal.getMessage()));
        }
    }

    static void requireTaken(Departure departure) {
        BACKEND.require(departure.simulator().model().definition());
    }

    /** Returns the derivatives of a series for each parameter that has an error. */
    private static double[][] slopes(Simulation central, String name, ParameterErrors errors) {
        Map<String, double[]> byParameter =
                errors.factor().isEmpty() && errors.unseen().isEmpty() ? Map.of() : central.sensitivities(name);
        double[] none = new double[central.times().length];
        return errors.names().stream()
                .map(parameter -> byParameter.getOrDefault(parameter, none))
                .toArray(double[][]::new);
    }

    /** Returns what a move of the parameters does to a series, to first order. */
    static double[] effect(double[] move, double[][] slopes, int rows) {
        double[] effect = new double[rows];
        for (int j = 0; j < move.length; j++) {
            if (move[j] != 0) {
                Vectors.addScaled(effect, move[j], slopes[j]);
            }
        }
        return effect;
    }

    /** Adds the effects of independent errors to a series' variance, and returns them in units of its whole spread. */
    private static double[][] addEffects(List<double[]> factor, double[][] slopes, double[] variance) {
        double[][] effects = factor.stream()
                .map(column -> effect(column, slopes, variance.length))
                .toArray(double[][]::new);
        for (double[] effect : effects) {
            for (int row = 0; row < effect.length; row++) {
                variance[row] += effect[row] * effect[row];
            }
        }
        double spread = Math.sqrt(Arrays.stream(variance).sum());
        Arrays.stream(effects).forEach(effect -> Vectors.scale(effect, 1 / spread));
        return effects;
    }

    private static boolean matters(double[] move, double[][] slopes, double[] variance) {
        for (int row = 0; row < variance.length; row++) {
            double effect = 0;
            double parts = 0;
            for (int j = 0; j < move.length; j++) {
                effect += move[j] * slopes[j][row];
                parts += Math.abs(move[j] * slopes[j][row]);
            }
            if (Math.abs(effect) > CANCELLED * parts && effect * effect > variance[row]) {
                return true;
            }
        }
        return false;
    }

    private static Warning undetermined(String series, double[] move, ParameterErrors errors) {
        List<String> names = IntStream.range(0, move.length)
                .filter(j -> move[j] != 0)
                .mapToObj(errors.names()::get)
                .toList();
        return new Warning(
                "no-band",
                "there is no band for " + series + ": it depends on " + Names.list(names)
                        + " in a way that the fit's data did not determine; fix such a parameter, or fit to data that shows it");
    }

    private static List<Warning> cautions(Departure departure, Collection<Spread> spreads) {
        FitFacts facts = departure.facts();
        if (facts.correlated()) {
            return List.of(new Warning(
                    TOO_NARROW,
                    "the fit's residuals were correlated in time, so the band may be too narrow;"
                            + " give the model `noise` or more states, and validate it on other data"));
        }
        ModelDefinition model = departure.simulator().model().definition();
        // A noise at its bound is left out: others have taken its share.
        List<String> held = IntStream.range(0, model.slots().size())
                .filter(slot -> model.equations().rates().reads(Port.PARAMETER, slot)
                        || model.equations().observed().reads(Port.PARAMETER, slot))
                .mapToObj(slot -> model.slots().get(slot).name())
                .filter(name -> facts.atBound().contains(name)
                        || facts.atBound()
                                .contains(name + "@" + departure.data().name()))
                .toList();
        if (!held.isEmpty()) {
            return List.of(new Warning(
                    TOO_NARROW,
                    "the fit left " + Names.list(held) + " at a bound, which the band takes as exact, so it may be"
                            + " far too narrow; widen the bound, or fit more data"));
        }
        List<String> silent = spreads.stream()
                .map(Spread::observation)
                .filter(Objects::nonNull)
                .filter(observation -> !facts.fitted() && !Spread.statesNoise(observation))
                .map(Observation::column)
                .toList();
        return silent.isEmpty()
                ? List.of()
                : List.of(new Warning(
                        Validator.NOISE_UNKNOWN,
                        "the model does not say how noisy " + Names.list(silent)
                                + " is, so the band leaves that out; add `: sd s`, or give a saved fit"));
    }
}
