package org.costate.language.internal.syntax;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.costate.language.internal.syntax.Expression.Reference;
import org.costate.language.internal.syntax.Statement.Clause;

/**
 * The statements of a model text.
 *
 * @param differentiated the names that have a derivative in an equation or are species, each with its first such place
 * @param doubtful the names in statements that could not be read: that one of them is missing is no new mistake
 */
public record Program(List<Statement> statements, Map<String, Token> differentiated, Set<String> doubtful) {
    /** Parses what it can, and adds the rest to the mistakes. */
    public static Program parse(String text, Mistakes mistakes) {
        List<List<Token>> statements = new ArrayList<>();
        mistakes.attempt(() -> statements.addAll(Lexer.statements(text)));
        mistakes.throwIfAny();
        Set<String> declared = new HashSet<>();
        if (statements.stream().anyMatch(tokens -> tokens.stream().anyMatch(token -> token.is("dt")))) {
            // Whether dx/dt is a derivative depends on the declared names, which a first reading finds.
            parse(statements, name -> false, mistake -> {}).statements().stream()
                    .filter(statement -> statement.kind().declares() || statement.kind() == StatementKind.EQUATION)
                    .forEach(statement -> declared.add(statement.target().name()));
        }
        return parse(statements, declared::contains, mistakes::add);
    }

    private static Program parse(List<List<Token>> statements, Predicate<String> declared, Consumer<Mistake> mistakes) {
        Program program = new Program(new ArrayList<>(), new LinkedHashMap<>(), new HashSet<>());
        Set<String> functions = statements.stream()
                .filter(words -> words.get(0).is("function"))
                .map(words -> words.get(1).text())
                .collect(Collectors.toSet());
        for (List<Token> words : statements) {
            try {
                Tokens tokens = new Tokens(words);
                ExpressionParser expressions = new ExpressionParser(tokens, declared, functions);
                program.add(new StatementParser(tokens, expressions).parse(), expressions.derivatives());
            } catch (Mistake mistake) {
                mistakes.accept(mistake);
                words.forEach(token -> program.doubtful().add(token.text()));
            }
        }
        return program;
    }

    private void add(List<Statement> parsed, List<Reference> derivatives) {
        statements.addAll(parsed);
        Statement first = parsed.get(0);
        List<Reference> states = first.kind() == StatementKind.EQUATION
                ? derivatives
                : first.clausesNamed("reactant", "product").stream()
                        .map(Clause::subject)
                        .toList();
        states.forEach(state -> differentiated.putIfAbsent(state.name(), state.at()));
    }

    public List<Statement> ofKind(StatementKind kind) {
        return statements.stream().filter(statement -> statement.kind() == kind).toList();
    }
}
