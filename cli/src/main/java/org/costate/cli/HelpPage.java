package org.costate.cli;

import java.lang.reflect.Field;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.costate.cli.common.Listed;
import org.costate.cli.common.Listed.Under;
import picocli.CommandLine.Help;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The text of {@code --help}: one line of usage, the common options, and then the others by {@link Listed} topic. */
final class HelpPage extends Help {
    HelpPage(CommandSpec command, ColorScheme colors) {
        super(command, colors);
    }

    @Override
    public String synopsis(int headingLength) {
        return abbreviatedSynopsis();
    }

    @Override
    public String optionList() {
        StringBuilder text = new StringBuilder();
        for (Under topic : Under.values()) {
            List<OptionSpec> options = commandSpec().options().stream()
                    .filter(option -> !option.hidden() && topicOf(option) == topic)
                    .sorted(Comparator.comparing(OptionSpec::required).reversed())
                    .toList();
            if (!options.isEmpty()) {
                text.append(createHeading("%n%s:%n", topic.heading())).append(optionListExcludingGroups(options));
            }
        }
        return text.toString();
    }

    private static Under topicOf(OptionSpec option) {
        return option.userObject() instanceof Field field
                ? Optional.ofNullable(field.getAnnotation(Listed.class))
                        .or(() -> Optional.ofNullable(field.getDeclaringClass().getAnnotation(Listed.class)))
                        .map(Listed::value)
                        .orElse(Under.COMMON)
                : Under.COMMON;
    }
}
