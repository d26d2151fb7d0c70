package org.costate.language.internal;

import org.costate.core.InputException;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.ModelText;
import org.costate.language.internal.elaboration.Elaboration;
import org.costate.tape.internal.compiler.BytecodeCompiler;

/** The way into this module: from a model's text to a model that can be run. */
public final class Language {
    private Language() {}

    /** Compiles a text that messages call {@code model}. */
    public static CompiledModel compile(String text) {
        return compile(new ModelText("model", text));
    }

    /** Compiles a text, or throws an {@link InputException} with the mistakes in it. */
    public static CompiledModel compile(ModelText text) {
        return CompiledModel.compile(text, Elaboration::of, new BytecodeCompiler(), false);
    }

    /** Compiles the model of an outside program, in which each observed name is a function that the program gives. */
    public static CompiledModel compileForProgram(ModelText text) {
        return CompiledModel.compile(text, Elaboration::ofProgram, new BytecodeCompiler(), true);
    }
}
