package org.costate.interval;

import java.util.List;
import org.costate.core.InputException;
import org.costate.interval.internal.arithmetic.Rounding;

/**
 * An interval for each of several named quantities.
 *
 * @param names the quantities
 * @param sides the interval of each
 */
public record Box(List<String> names, List<Interval> sides) {
    /** Creates a box from as many sides as names. */
    public Box {
        names = List.copyOf(names);
        sides = List.copyOf(sides);
        if (names.size() != sides.size()) {
            throw new InputException("the box has " + sides.size() + " sides; give one for each of " + names);
        }
    }

    /**
     * Returns the interval of a quantity.
     *
     * @throws InputException if the box has none of that name
     */
    public Interval side(String name) {
        int index = names.indexOf(name);
        if (index < 0) {
            throw new InputException("there is no " + name + " in this box; choose among " + names);
        }
        return sides.get(index);
    }

    /** Tells whether the box holds no point. */
    public boolean isEmpty() {
        return sides.stream().anyMatch(Interval::isEmpty);
    }

    /** Tells whether a point, given in the order of the names, is in the box. */
    public boolean contains(double... point) {
        if (point.length != sides.size()) {
            throw new InputException("the point has " + point.length + " values; give one for each of " + names);
        }
        for (int i = 0; i < point.length; i++) {
            if (!sides.get(i).contains(point[i])) {
                return false;
            }
        }
        return true;
    }

    /** Encloses the product of the widths. */
    public Interval volume() {
        double least = 1;
        double most = 1;
        for (Interval side : sides) {
            least = Rounding.multiplyDown(least, side.isEmpty() ? 0 : Rounding.addDown(side.upper(), -side.lower()));
            most = Rounding.multiplyUp(most, side.isEmpty() ? 0 : side.width());
        }
        return Interval.of(Math.min(least, Double.MAX_VALUE), most);
    }
}
