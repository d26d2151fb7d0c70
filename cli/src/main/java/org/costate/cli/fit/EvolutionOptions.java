package org.costate.cli.fit;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.costate.cli.common.Choices;
import org.costate.cli.common.Listed;
import org.costate.cli.common.Listed.Under;
import org.costate.core.InputException;
import org.costate.solvers.Evolution;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code --method evolution} and {@code --method hybrid}. */
@Listed(Under.TUNING)
final class EvolutionOptions {
    @Option(
            names = "--evolution",
            paramLabel = "NAME",
            description = "adaptive (default; differential evolution) or classic (n+m, with a fixed spread).")
    private @Nullable String variant;

    @Option(names = "--parents", paramLabel = "N", description = "Members that live on (classic: 10).")
    private @Nullable Integer parents;

    @Option(names = "--children", paramLabel = "M", description = "Children of each classic generation (default: 5).")
    private @Nullable Integer children;

    @Option(
            names = "--spread",
            paramLabel = "S",
            description = "Spread of classic children, as a share of each range (default: 0.1).")
    private @Nullable Double spread;

    @Option(names = "--generations", paramLabel = "N", description = "The most generations.")
    private @Nullable Integer generations;

    @Option(names = "--target-cost", paramLabel = "C", description = "Stop an evolution or a multistart at this cost.")
    private @Nullable Double targetCost;

    boolean isUsed() {
        return Stream.of(variant, parents, children, spread, generations).anyMatch(Objects::nonNull);
    }

    @Nullable
    Double targetCost() {
        return targetCost;
    }

    Evolution evolution() {
        String chosen = variant == null ? "" : Choices.parse("--evolution", variant, List.of("adaptive", "classic"));
        if (chosen.equals("adaptive") && (children != null || spread != null)) {
            throw new InputException("the adaptive evolution finds its own spread, and has one child for each parent;"
                    + " leave out --children and --spread, or use --evolution classic");
        }
        Evolution evolution = chosen.equals("classic") ? Evolution.classic() : new Evolution();
        evolution = parents == null ? evolution : evolution.withParents(parents);
        evolution = children == null ? evolution : evolution.withChildren(children);
        evolution = spread == null ? evolution : evolution.withSpread(spread);
        evolution = generations == null ? evolution : evolution.withGenerations(generations);
        return targetCost == null ? evolution : evolution.withTargetCost(targetCost);
    }
}
