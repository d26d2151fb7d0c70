package org.costate.interval.internal.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.costate.interval.Interval;
import org.junit.jupiter.api.Test;

class ComponentsTest {
    @Test
    void groupsAreThoseOfAFloodFill() {
        for (int seed = 0; seed < 50; seed++) {
            Random random = new Random(seed);
            List<BisectionResult.Leaf> leaves = new ArrayList<>();
            for (int cell = 0; cell < 256; cell++) {
                Interval[] box = {side(cell / 16), side(cell % 16)};
                if (random.nextDouble() < 0.2 + seed / 100.0) {
                    leaves.add(new BisectionResult.Leaf(box, box, true));
                }
            }
            assertThat(Components.of(leaves).stream().map(Set::copyOf))
                    .containsExactlyInAnyOrderElementsOf(flood(new ArrayList<>(leaves)));
        }
    }

    private static Interval side(int index) {
        return Interval.of(index, index + 1);
    }

    private static List<Set<BisectionResult.Leaf>> flood(List<BisectionResult.Leaf> left) {
        List<Set<BisectionResult.Leaf>> groups = new ArrayList<>();
        while (!left.isEmpty()) {
            List<BisectionResult.Leaf> group = new ArrayList<>(List.of(left.remove(0)));
            for (int next = 0; next < group.size(); next++) {
                Interval[] box = group.get(next).cell();
                List<BisectionResult.Leaf> touching = left.stream()
                        .filter(leaf -> Components.touch(box, leaf.cell()))
                        .toList();
                left.removeAll(touching);
                group.addAll(touching);
            }
            groups.add(Set.copyOf(group));
        }
        return groups;
    }
}
