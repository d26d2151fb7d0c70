package org.costate.cli.common;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Says under which heading {@code --help} lists an option, or all options of a class. The mark of an option overrules
 * that of its class, and one with neither is common.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.FIELD, ElementType.TYPE})
public @interface Listed {
    Under value();

    /** The headings, in the order in which they are printed. */
    enum Under {
        COMMON("Common options"),
        DATA("Experiments and raw logs"),
        SEARCH("Cost and search"),
        LIMITS("Seed, threads and limits"),
        STEPPING("Time stepping"),
        EXCHANGE("SBML and PEtab"),
        READING("Reading files, where they leave a doubt"),
        TUNING("Tuning a method");

        private final String heading;

        Under(String heading) {
            this.heading = heading;
        }

        public String heading() {
            return heading;
        }
    }
}
