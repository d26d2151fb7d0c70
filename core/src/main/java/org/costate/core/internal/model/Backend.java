package org.costate.core.internal.model;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.costate.core.InputException;

/**
 * Something that takes a model, with the features that it honours.
 *
 * @param name how a message calls it, such as "the Kalman filter"
 */
public record Backend(String name, Set<Feature> claimed) {
    public static Backend claiming(String name, Feature... features) {
        return new Backend(name, Set.of(features));
    }

    /** Also lets pass all features of a concern, present and future, for they are left to another back end. */
    public Backend leaving(Feature.Concern concern) {
        return new Backend(
                name,
                Arrays.stream(Feature.values())
                        .filter(feature -> claimed.contains(feature) || feature.concern() == concern)
                        .collect(Collectors.toUnmodifiableSet()));
    }

    /** Tells whether all the model's features are claimed. A shortcut asks this, and steps aside if they are not. */
    public boolean takes(ModelDefinition model) {
        return firstUnclaimed(model).isEmpty();
    }

    /** Throws an {@link InputException} that names the line and the feature, unless it {@link #takes} the model. */
    public void require(ModelDefinition model) {
        Optional<Feature> refused = firstUnclaimed(model);
        if (refused.isPresent()) {
            int line = refused.get().firstLineIn(model).orElseThrow();
            throw model.text()
                    .error(line, name + " cannot take " + refused.get().refusal());
        }
    }

    private Optional<Feature> firstUnclaimed(ModelDefinition model) {
        return Arrays.stream(Feature.values())
                .filter(feature -> !claimed.contains(feature) && model.has(feature))
                .min(Comparator.comparingInt(
                        feature -> feature.firstLineIn(model).orElseThrow()));
    }
}
