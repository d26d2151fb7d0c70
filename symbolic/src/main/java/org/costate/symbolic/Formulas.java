package org.costate.symbolic;

import java.nio.file.Path;
import org.costate.core.Model;
import org.costate.core.internal.model.ModelText;
import org.costate.core.internal.text.TextFiles;
import org.costate.language.internal.Language;

/** Compiles a model from its text. Derivatives and kernels are made when they are first needed, and then kept. */
public final class Formulas {
    private Formulas() {}

    /**
     * Compiles a model file.
     *
     * @throws org.costate.core.InputException if the file cannot be read, or with the mistakes in it
     */
    public static Model compile(Path file) {
        return compile(file.toString(), TextFiles.read(file));
    }

    /**
     * Compiles a model's text, which messages call {@code model}.
     *
     * @throws org.costate.core.InputException with the mistakes in it
     */
    public static Model compile(String text) {
        return compile("model", text);
    }

    /**
     * Compiles a model's text, under the name that messages give as its file.
     *
     * @throws org.costate.core.InputException with the mistakes in it
     */
    public static Model compile(String name, String text) {
        return Language.compile(new ModelText(name, text));
    }

    /**
     * Compiles the model file of an outside program, for {@code BlackBox.ofProgram}. It has no equations, and each {@code
     * observe} names a column of the program's table.
     *
     * @throws org.costate.core.InputException if the file cannot be read, or with the mistakes in it
     */
    public static Model compileForProgram(Path file) {
        return compileForProgram(file.toString(), TextFiles.read(file));
    }

    /** Does as {@link #compileForProgram(Path)} for a text, under the name that messages give as its file. */
    public static Model compileForProgram(String name, String text) {
        return Language.compileForProgram(new ModelText(name, text));
    }
}
