package org.costate.solvers.internal.blackbox;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class MemoTest {
    @Test
    void whatWasNotAskedForTheLongestIsForgottenFirst() {
        Memo<String, String> memo = new Memo<>(value -> 1000, 20_000);
        List<String> computed = new ArrayList<>();
        for (String key : "a b a c a b".split(" ")) {
            assertThat(memo.get(key, () -> computed.add(key) ? key + "!" : "")).isEqualTo(key + "!");
        }
        assertThat(computed).containsExactly("a", "b", "c", "b");
    }
}
