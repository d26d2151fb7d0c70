package org.costate.language.internal.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.costate.language.internal.syntax.Token.Kind;

/** Cuts model text into statements, each a list of tokens that ends with {@link Kind#END}. */
final class Lexer {
    private static final Pattern NUMBER = Pattern.compile("([0-9]+(\\.(?!\\.)[0-9]*)?|\\.[0-9]+)([eE][+-]?[0-9]+)?");
    private static final List<String> LONG_SYMBOLS =
            List.of("<->", "->", "**", "<=", ">=", "..", "==", "!=", "&&", "||");
    private static final Pattern LONE_EQUALS = Pattern.compile("(?<![<>=!])=(?!=)");
    private static final String SINGLES = "+-*/^()[],:='<>";
    private static final Set<String> CONTINUING = Set.of(
            "+", "-", "*", "/", "^", "=", "<", ">", "<=", ">=", "==", "!=", "->", "<->", ",", ":", "..", "and", "or",
            "not");

    private final List<List<Token>> statements = new ArrayList<>();
    private List<Token> current = new ArrayList<>();
    private int openBrackets;
    private int lineNumber;
    private int tokenCount;

    private Lexer() {}

    static List<List<Token>> statements(String text) {
        Lexer lexer = new Lexer();
        text.lines().forEach(lexer::readLine);
        lexer.endStatement();
        return lexer.statements;
    }

    private void readLine(String typed) {
        lineNumber++;
        char[] characters = typed.toCharArray();
        for (int i = 0; i < characters.length; i++) {
            characters[i] = Typography.plain(characters[i]);
        }
        String line = new String(characters);
        int comment = line.indexOf('#');
        String code = comment < 0 ? line : line.substring(0, comment);
        if (openBrackets > 0 && LONE_EQUALS.matcher(code).find()) {
            // No formula holds a lone equals sign, so a bracket was left open. This line is a statement of its own.
            endStatement();
        }
        Matcher number = NUMBER.matcher(code);
        for (int position = 0; position < code.length(); ) {
            position = Character.isWhitespace(code.charAt(position)) ? position + 1 : readToken(code, position, number);
        }
        if (!current.isEmpty() && openBrackets <= 0 && !CONTINUING.contains(last().text())) {
            endStatement();
        }
    }

    private int readToken(String code, int start, Matcher number) {
        int point = code.codePointAt(start);
        if (Character.isLetter(point) || point == '_') {
            int end = endOfName(code, start);
            add(Kind.NAME, Typography.name(code.substring(start, end)), start);
            return end;
        }
        if (number.region(start, code.length()).lookingAt()) {
            add(Kind.NUMBER, number.group(), start);
            return number.end();
        }
        return Typography.lowered(code.charAt(start)) != 0 ? readSuperscript(code, start) : readSymbol(code, start);
    }

    private static int endOfName(String code, int start) {
        int end = start;
        while (end < code.length() && continuesName(code.codePointAt(end))) {
            end += Character.charCount(code.codePointAt(end));
        }
        return end;
    }

    private static boolean continuesName(int point) {
        int type = Character.getType(point);
        return Character.isLetterOrDigit(point)
                || point == '_'
                || (point >= '₀' && point <= '₉')
                || type == Character.NON_SPACING_MARK
                || type == Character.COMBINING_SPACING_MARK;
    }

    private int readSuperscript(String code, int start) {
        add(Kind.SYMBOL, "^", start);
        int end = start;
        if (!Character.isDigit(Typography.lowered(code.charAt(end)))) {
            add(Kind.SYMBOL, String.valueOf(Typography.lowered(code.charAt(end++))), start);
        }
        StringBuilder digits = new StringBuilder();
        while (end < code.length() && Character.isDigit(Typography.lowered(code.charAt(end)))) {
            digits.append(Typography.lowered(code.charAt(end++)));
        }
        add(
                digits.isEmpty() ? Kind.STRAY : Kind.NUMBER,
                digits.isEmpty() ? code.substring(start, end) : digits.toString(),
                start);
        return end;
    }

    private int readSymbol(String code, int start) {
        String symbol = symbolAt(code, start);
        switch (symbol) {
            case "**" -> add(Kind.SYMBOL, "^", start);
            case "≤", "⩽", "<=" -> add(Kind.SYMBOL, "<=", start);
            case "≥", "⩾", ">=" -> add(Kind.SYMBOL, ">=", start);
            case "==" -> add(Kind.SYMBOL, "==", start);
            case "≠", "!=" -> add(Kind.SYMBOL, "!=", start);
            case "→", "⟶", "->" -> add(Kind.SYMBOL, "->", start);
            case "⇌", "⇄", "↔", "<->" -> add(Kind.SYMBOL, "<->", start);
            case "…", ".." -> add(Kind.SYMBOL, "..", start);
            case "∞" -> add(Kind.NAME, "inf", start);
            case "∈" -> add(Kind.NAME, "in", start);
            case "√" -> add(Kind.NAME, "sqrt", start);
            default -> add(symbol.length() == 1 && SINGLES.contains(symbol) ? Kind.SYMBOL : Kind.STRAY, symbol, start);
        }
        openBrackets +=
                symbol.equals("(") || symbol.equals("[") ? 1 : symbol.equals(")") || symbol.equals("]") ? -1 : 0;
        return start + symbol.length();
    }

    private static String symbolAt(String code, int start) {
        for (String symbol : LONG_SYMBOLS) {
            if (code.startsWith(symbol, start)) {
                return symbol;
            }
        }
        return Character.toString(code.codePointAt(start));
    }

    private void add(Kind kind, String text, int column) {
        Token token = new Token(kind, text, lineNumber, column);
        if (++tokenCount > ModelLimits.TOKENS) {
            throw new Mistake(
                    token, "the model has more than " + ModelLimits.TOKENS + " words and symbols; use arrays");
        }
        if (text.length() > ModelLimits.WORD_LENGTH) {
            throw new Mistake(token, "this word has more than " + ModelLimits.WORD_LENGTH + " characters; shorten it");
        }
        current.add(token);
    }

    private Token last() {
        return current.get(current.size() - 1);
    }

    private void endStatement() {
        if (!current.isEmpty()) {
            current.add(new Token(
                    Kind.END, "", last().line(), last().column() + last().text().length()));
            statements.add(current);
            current = new ArrayList<>();
        }
        openBrackets = 0;
    }
}
