package org.costate.data.internal;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.costate.core.InputException;
import org.costate.data.ReadOptions;
import org.junit.jupiter.api.Test;

class LimitsTest {
    private static final ReadLimits SMALL = new ReadLimits(100_000, 50, 1000, 1_000_000, 500_000);

    private static void assertRefused(InputStream bytes, String message) {
        assertThatThrownBy(() -> TableFiles.read(bytes, new ReadRequest("a", "a", ReadOptions.defaults(), SMALL)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    private static InputStream endless(String start, String repeated) {
        return new InputStream() {
            private int position;

            @Override
            public int read() {
                int next = position++ - start.length();
                return next < 0 ? start.charAt(next + start.length()) : repeated.charAt(next % repeated.length());
            }
        };
    }

    @Test
    void endlessInputStopsAtALimit() {
        assertRefused(endless("t,y\n0,1\n", "9"), "a:3: this line is longer");
        assertRefused(endless("", "\n"), "more than 100,000 lines");
        assertRefused(endless("t,y\n", "0,1\n"), "memory");
        assertRefused(endless("t,y\n", "# a remark that goes on and on\n"), "larger than 1 MB");
        assertRefused(endless("", "1,".repeat(60) + "\n"), "more than 50 cells");
        assertRefused(endless("", "1 ".repeat(60) + "\n"), "more than 50 cells");
        assertRefused(endless("t,y\n0,\"", "some words\n"), "a:2: a quote");
    }

    @Test
    void packedFilesAreMeasuredUnpacked() throws IOException {
        byte[] content = (" ".repeat(99) + "\n").repeat(20_000).getBytes(StandardCharsets.UTF_8);
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream gzip = new GZIPOutputStream(packed)) {
            gzip.write(content);
        }
        assertRefused(new ByteArrayInputStream(packed.toByteArray()), "larger than 1 MB");
        assertRefused(new ByteArrayInputStream(packed.toByteArray(), 0, 60), "cannot be read");
        packed.reset();
        try (ZipOutputStream zip = new ZipOutputStream(packed)) {
            zip.putNextEntry(new ZipEntry("[Content_Types].xml"));
            zip.write(content);
        }
        assertRefused(new ByteArrayInputStream(packed.toByteArray()), "larger than 1 MB");
    }
}
