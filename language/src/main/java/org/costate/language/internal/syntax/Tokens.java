package org.costate.language.internal.syntax;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.costate.language.internal.syntax.Token.Kind;

/** A cursor over the tokens of one statement, which knows the usual slips behind an unexpected one. */
final class Tokens {
    /** Words that never name a value. */
    static final Set<String> CONNECTIVES = Set.of("in", "for", "and", "or", "not");

    private final List<Token> tokens;
    private int position;

    Tokens(List<Token> tokens) {
        this.tokens = tokens;
    }

    Token peek() {
        return peek(0);
    }

    /** Looks ahead, or back with a negative offset. */
    Token peek(int offset) {
        return tokens.get(Math.max(0, Math.min(tokens.size() - 1, position + offset)));
    }

    Token next() {
        Token token = peek();
        position++;
        return token;
    }

    boolean accept(String text) {
        boolean found = peek().is(text);
        position += found ? 1 : 0;
        return found;
    }

    void expect(String text) {
        if (!accept(text)) {
            throw unexpected("`" + text + "`");
        }
    }

    void expectEnd() {
        if (peek().kind() != Kind.END) {
            throw unexpected("the end of the statement");
        }
    }

    int position() {
        return position;
    }

    /** Returns the texts of the tokens that were read since the cursor stood at a position. */
    Set<String> wordsSince(int begin) {
        return tokens.subList(begin, position).stream().map(Token::text).collect(Collectors.toSet());
    }

    /** Returns the statement's first token that is one of these, or its end. */
    Token firstOf(String... texts) {
        List<String> wanted = List.of(texts);
        for (Token token : tokens) {
            if (wanted.contains(token.text())) {
                return token;
            }
        }
        return tokens.get(tokens.size() - 1);
    }

    void close(Token opening) {
        String closing = opening.is("(") ? ")" : "]";
        if (!peek().is(closing) && (peek().kind() == Kind.END || peek().line() != peek(-1).line())) {
            throw new Mistake(opening, "this bracket is never closed; add `" + closing + "`");
        }
        expect(closing);
    }

    Token name(String what) {
        if (peek().kind() != Kind.NAME || CONNECTIVES.contains(peek().text())) {
            throw unexpected(what);
        }
        return next();
    }

    /** Returns the offset just past the bracket that opens at this offset, or that of the end. */
    int pastBracket(int offset) {
        int depth = 0;
        int at = offset;
        do {
            Token token = peek(at++);
            depth += token.is("(") || token.is("[") ? 1 : token.is(")") || token.is("]") ? -1 : 0;
        } while (depth > 0 && peek(at).kind() != Kind.END);
        return at;
    }

    /** Tells whether the comma at this offset stands between digits, with no blank. */
    boolean isDecimalComma(int offset) {
        Token before = peek(offset - 1);
        Token comma = peek(offset);
        Token after = peek(offset + 1);
        return comma.is(",")
                && before.kind() == Kind.NUMBER
                && after.kind() == Kind.NUMBER
                && before.column() + before.text().length() == comma.column()
                && comma.column() + 1 == after.column();
    }

    void refuseDecimalComma() {
        if (isDecimalComma(0)) {
            throw decimalComma(0);
        }
    }

    Mistake decimalComma(int offset) {
        String whole = peek(offset - 1).text();
        String fraction = peek(offset + 1).text();
        return new Mistake(
                peek(offset),
                "`" + whole + "," + fraction + "` has a decimal comma; write `" + whole + "." + fraction + "`");
    }

    Mistake unexpected(String expected) {
        Token found = peek();
        for (int offset : new int[] {0, -2}) {
            if (found.is(",") && isDecimalComma(offset)) {
                return decimalComma(offset);
            }
        }
        if (found.kind() == Kind.STRAY) {
            return new Mistake(found, found.describe() + " is no part of the language; " + insteadOf(found.text()));
        }
        if (position > 0 && endsValue(peek(-1)) && startsValue(found)) {
            return new Mistake(
                    found,
                    "an operator is missing between " + peek(-1).describe() + " and " + found.describe()
                            + "; a product is written with `*`");
        }
        return new Mistake(found, "found " + found.describe() + " where " + expected + " should stand");
    }

    private static boolean endsValue(Token token) {
        return isWord(token) || token.is(")") || token.is("]") || token.is("'");
    }

    private static boolean startsValue(Token token) {
        return isWord(token) || token.is("(");
    }

    private static boolean isWord(Token token) {
        return token.kind() == Kind.NUMBER || (token.kind() == Kind.NAME && !CONNECTIVES.contains(token.text()));
    }

    private static String insteadOf(String stray) {
        return switch (stray) {
            case "!" -> "write `not`";
            case "&&", "&" -> "write `and`";
            case "||", "|" -> "write `or`, or `abs(x)`";
            case "{", "}" -> "use round brackets";
            case ";" -> "write one statement a line, and separate arguments with commas";
            case "%" -> "write a fraction as a number, and start a comment with `#`";
            case "\"", "″", "”" -> "write a second derivative with a second state, as in `x' = v` and `v' = ...`";
            default -> "remove it (it is " + String.format(Locale.ROOT, "U+%04X", stray.codePointAt(0)) + ")";
        };
    }
}
