package org.costate.cli;

import java.util.List;
import java.util.Locale;
import org.costate.core.internal.text.Setting;

/** Makes the library's messages name the command's options, in place of Java methods. */
final class OptionWording implements Setting.Wording {
    @Override
    public String of(Setting setting, List<String> values) {
        if (values.isEmpty()) {
            return option(setting);
        }
        String value = String.join("=", values);
        return option(setting)
                + switch (setting) {
                    // A mark such as -999 would be taken for an option if it stood alone.
                    case MISSING -> "=" + value;
                    // A shell would act on the brackets of x(0).
                    case SET, FIX -> value.contains("(") ? " '" + value + "'" : " " + value;
                    case DERIVE -> " '" + value + "'";
                    default -> " " + value;
                };
    }

    /** Most settings are named after their option: {@code HEADER_LINE} is {@code --header-line}. */
    private static String option(Setting setting) {
        return switch (setting) {
            case COMMENT_NONE -> "--comment none";
            case COMPARISON_HOLDOUT -> "--holdout";
            case DECIMAL_COMMA -> "--decimal comma";
            case DECIMAL_POINT -> "--decimal point";
            case EVOLUTION_CLASSIC -> "--evolution classic";
            case EXPORT_PERIOD -> "--sample-period";
            case FORECAST_START -> "--initial";
            case METHOD_HYBRID -> "--method hybrid";
            case METHOD_QUASILINEAR -> "--method quasilinear";
            case MODE_STARTS -> "--starts";
            case SAMPLER_WARM_UP -> "--warm-up";
            case SAVE_DRAWS -> "`sample --output`";
            case SAVE_FIT -> "`fit --json`";
            case TIMES -> "--until and --every";
            default -> "--" + setting.name().toLowerCase(Locale.ROOT).replace('_', '-');
        };
    }
}
