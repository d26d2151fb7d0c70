package org.costate.cli.guaranteed;

import java.util.List;
import java.util.Locale;
import org.costate.cli.common.Choices;
import org.costate.cli.common.Listed;
import org.costate.cli.common.Listed.Under;
import org.costate.interval.Integration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of validated integration. */
@Listed(Under.STEPPING)
public final class IntegrationOptions {
    @Option(
            names = "--method",
            paramLabel = "NAME",
            description = "How to integrate: taylor-model (default), mean-value, parallelepiped or qr.")
    private String method = "taylor-model";

    @Option(names = "--order", paramLabel = "K", description = "Order of the Taylor series (default: automatic).")
    private @Nullable Integer order;

    @Option(names = "--step", paramLabel = "H", description = "Length of the steps (default: automatic).")
    private @Nullable Double step;

    public Integration integration() {
        List<Integration.Method> methods = List.of(Integration.Method.values());
        List<String> words = methods.stream()
                .map(each -> each.name().toLowerCase(Locale.ROOT).replace('_', '-'))
                .toList();
        Integration integration = Integration.of(methods.get(words.indexOf(Choices.parse("--method", method, words))));
        integration = order == null ? integration : integration.withOrder(order);
        return step == null ? integration : integration.withStep(step);
    }
}
