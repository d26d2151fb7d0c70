package org.costate.language.internal.syntax;

import java.util.List;

/** A formula as typed. */
public sealed interface Expression {
    /** Returns the token that a message about this formula points at. */
    Token at();

    /** A number. */
    record Literal(Token at) implements Expression {}

    /** A name, with its indices if it is an array's. */
    record Reference(Token at, String name, List<Expression> indices) implements Expression {}

    /** {@code x'} or {@code dx/dt}. */
    record Derivative(Token at, Reference state) implements Expression {}

    /** A leading minus, or {@code not}. */
    record Prefix(Token at, Expression operand) implements Expression {}

    /** Operators of one precedence, from left to right. Flat, so that a long sum needs no deep recursion. */
    record Chain(Token at, List<Token> operators, List<Expression> operands) implements Expression {}

    /** A function applied to arguments. */
    record Call(Reference function, List<Expression> arguments) implements Expression {
        @Override
        public Token at() {
            return function.at();
        }
    }

    /** {@code sum(term for …)}. */
    record Sum(Token at, Expression term, List<Loop> loops) implements Expression {}

    /** {@code for variable in from..to}, both ends included. */
    record Loop(Token at, String variable, Expression from, Expression to) {}

    /** {@code [lower, upper]}. */
    record Range(Expression lower, Expression upper) {}
}
