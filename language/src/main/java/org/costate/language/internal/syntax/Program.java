package org.costate.language.internal.syntax;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * The statements of a model text.
 *
 * @param differentiated the names whose derivatives the equations hold, in order of appearance
 * @param doubtful the names in statements that could not be read: that one of them is missing is no new mistake
 */
public record Program(List<Statement> statements, Set<String> differentiated, Set<String> doubtful) {
    /** Parses what it can, and adds the rest to the mistakes. */
    public static Program parse(String text, Mistakes mistakes) {
        List<List<Token>> statements = new ArrayList<>();
        mistakes.attempt(() -> statements.addAll(Lexer.statements(text)));
        mistakes.throwIfAny();
        Set<String> declared = new HashSet<>();
        if (statements.stream().anyMatch(tokens -> tokens.stream().anyMatch(token -> token.is("dt")))) {
            // Whether dx/dt is a derivative depends on the declared names, which a first reading finds.
            Program first = parse(statements, name -> false, mistake -> {});
            first.statements().stream()
                    .filter(statement -> statement.kind() != Statement.Kind.OBSERVATION)
                    .forEach(statement -> declared.add(statement.target().name()));
        }
        return parse(statements, declared::contains, mistakes::add);
    }

    private static Program parse(List<List<Token>> statements, Predicate<String> declared, Consumer<Mistake> mistakes) {
        Program program = new Program(new ArrayList<>(), new LinkedHashSet<>(), new HashSet<>());
        for (List<Token> tokens : statements) {
            try {
                StatementParser parser = new StatementParser(tokens, declared);
                List<Statement> parsed = parser.parse();
                program.statements().addAll(parsed);
                if (parsed.get(0).kind() == Statement.Kind.EQUATION) {
                    parser.derivatives()
                            .forEach(state -> program.differentiated().add(state.name()));
                }
            } catch (Mistake mistake) {
                mistakes.accept(mistake);
                tokens.forEach(token -> program.doubtful().add(token.text()));
            }
        }
        return program;
    }
}
