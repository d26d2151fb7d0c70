package org.costate.data.internal.cells;

import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.costate.core.Warning;
import org.costate.core.internal.table.Column;
import org.costate.core.internal.text.Setting;
import org.jspecify.annotations.Nullable;

/** Gives local dates their offsets. In the hour that comes twice, the order of the rows tells which pass is which. */
final class Zoning {
    private final ZoneId zone;
    private final ZoneRules rules;
    private final CellColumn column;
    private final double[] shown;
    private final int[] offsets;
    private final int[] rows;

    /** Prepares to fill in the offsets that are {@link DateText#NO_OFFSET}. */
    Zoning(ZoneId zone, CellColumn column, double[] shown, int[] offsets) {
        this.zone = zone;
        this.rules = zone.getRules();
        this.column = column;
        this.shown = shown;
        this.offsets = offsets;
        int[] local = IntStream.range(0, shown.length)
                .filter(row -> !Double.isNaN(shown[row]) && offsets[row] == DateText.NO_OFFSET)
                .toArray();
        int trend = 0;
        for (int i = 1; i < local.length; i++) {
            trend += (int) Math.signum(shown[local[i]] - shown[local[i - 1]]);
        }
        boolean newestFirst = trend < 0;
        rows = IntStream.range(0, local.length)
                .map(i -> local[newestFirst ? local.length - 1 - i : i])
                .toArray();
    }

    void resolve(Consumer<Warning> warnings) {
        boolean warned = false;
        int next = 0;
        while (next < rows.length) {
            LocalDateTime date = date(next);
            ZoneOffsetTransition change = rules.getTransition(date);
            if (change == null || change.isGap()) {
                checkExists(next, change);
                offsets[rows[next++]] = rules.getOffset(date).getTotalSeconds();
                continue;
            }
            int start = next;
            while (next < rows.length && change.equals(rules.getTransition(date(next)))) {
                next++;
            }
            int second = secondPass(start, next);
            if (second == next && start > 0 && next < rows.length && !warned) {
                warned = true;
                warnings.accept(new Warning(
                        "clock-change",
                        column.conventions().place(rows[start]) + ": " + date + " came twice in " + zone
                                + ", but the file has it once. It was taken for the first; if the logger ignores"
                                + " summer time, give a fixed offset such as " + Setting.ZONE.to("+01:00") + "."));
            }
            for (int i = start; i < next; i++) {
                offsets[rows[i]] = (i < second ? change.getOffsetBefore() : change.getOffsetAfter()).getTotalSeconds();
            }
        }
    }

    private void checkExists(int index, @Nullable ZoneOffsetTransition gap) {
        // Where the clocks skip midnight, the day still exists.
        if (gap != null && column.kind() == Column.Kind.DAYS && shown[rows[index]] % DateText.DAY == 0) {
            return;
        }
        if (gap != null) {
            throw column.conventions()
                    .error(
                            rows[index],
                            date(index) + " does not exist in " + zone
                                    + ", where the clocks went forward then. If the logger ignores summer time, give its fixed offset,"
                                    + " such as " + Setting.ZONE.to(gap.getOffsetBefore()) + ".");
        }
    }

    /** Returns where the second pass through the hour begins, which is the end if there is none. */
    private int secondPass(int start, int end) {
        List<Integer> falls = new ArrayList<>();
        for (int i = start + 1; i < end; i++) {
            if (shown[rows[i]] < shown[rows[i - 1]]) {
                falls.add(i);
            }
        }
        if (falls.size() == 1) {
            return falls.get(0);
        }
        int usual = Math.max(1, Math.max(copies(start - 1, -1), copies(end, 1)));
        int first = copies(start, 1);
        if (falls.isEmpty() && first == end - start && first == 2 * usual) {
            return start + usual;
        }
        if (falls.isEmpty()
                && IntStream.range(start + usual, end).allMatch(i -> shown[rows[i]] > shown[rows[i - usual]])) {
            // A file that begins in this hour and goes on from it begins in the second pass.
            return start == 0 && end < rows.length ? start : end;
        }
        throw column.conventions()
                .error(
                        rows[start],
                        date(start) + " came twice in " + zone + ", and the order of"
                                + " the rows does not show which is which. Keep the rows in the order in which they were logged,"
                                + " or write the dates with their offsets.");
    }

    /** Counts the rows in one direction that show the same date. */
    private int copies(int index, int direction) {
        int count = 0;
        for (int i = index; i >= 0 && i < rows.length && shown[rows[i]] == shown[rows[index]]; i += direction) {
            count++;
        }
        return count;
    }

    private LocalDateTime date(int index) {
        return LocalDateTime.ofEpochSecond(Math.floorDiv((long) shown[rows[index]], 1_000_000L), 0, ZoneOffset.UTC);
    }
}
