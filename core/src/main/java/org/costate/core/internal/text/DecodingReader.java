package org.costate.core.internal.text;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import org.costate.core.InputException;
import org.jspecify.annotations.Nullable;

/**
 * The one place that turns bytes into text. A byte-order mark decides the encoding, and is dropped. With none, UTF-16
 * is known by its zero bytes, and anything else is UTF-8, in which a byte that does not fit is read as Windows-1252:
 * so one pass is enough, also for standard input.
 */
public final class DecodingReader extends Reader {
    private static final int BUFFER = 16_384;
    private static final int SAMPLE = 512;

    private final InputStream source;
    private final ByteBuffer bytes;
    private final CharBuffer characters = CharBuffer.allocate(BUFFER).flip();
    private final CharsetDecoder decoder;
    private final boolean guessed;
    private final boolean marked;
    private String legacyCharacters = "";
    private boolean ended;

    private DecodingReader(InputStream source, ByteBuffer bytes, @Nullable Charset given) {
        this.source = source;
        this.bytes = bytes;
        Charset known = skipMark(bytes);
        marked = known != null;
        if (known == null) {
            known = given != null ? given : unmarkedUtf16(bytes);
        }
        guessed = known == null;
        decoder = (known == null ? StandardCharsets.UTF_8 : known).newDecoder();
    }

    /**
     * Starts to read.
     *
     * @param given the encoding of a file with no byte-order mark, or null to find it
     * @throws InputException if the bytes are not text
     */
    public static DecodingReader of(InputStream source, String file, @Nullable Charset given) throws IOException {
        byte[] start = new byte[BUFFER];
        int count = source.readNBytes(start, 0, BUFFER);
        DecodingReader reader = new DecodingReader(source, ByteBuffer.wrap(start, 0, count), given);
        if (reader.fill() && looksBinary(reader.characters)) {
            throw new InputException(file + ": this is not a text file. Save it as plain text (UTF-8).");
        }
        return reader;
    }

    /** Names the encoding of what has been read so far. */
    public String encoding() {
        if (!legacyCharacters.isEmpty()) {
            return "Windows-1252";
        }
        return decoder.charset().name() + (marked ? " with a byte-order mark" : "");
    }

    private static @Nullable Charset skipMark(ByteBuffer bytes) {
        if (skip(bytes, 0xEF, 0xBB, 0xBF)) {
            return StandardCharsets.UTF_8;
        } else if (skip(bytes, 0xFF, 0xFE, 0, 0)) {
            return Charset.forName("UTF-32LE");
        } else if (skip(bytes, 0, 0, 0xFE, 0xFF)) {
            return Charset.forName("UTF-32BE");
        } else if (skip(bytes, 0xFF, 0xFE)) {
            return StandardCharsets.UTF_16LE;
        }
        return skip(bytes, 0xFE, 0xFF) ? StandardCharsets.UTF_16BE : null;
    }

    private static boolean skip(ByteBuffer bytes, int... mark) {
        for (int i = 0; i < mark.length; i++) {
            if (i >= bytes.limit() || bytes.get(i) != (byte) mark[i]) {
                return false;
            }
        }
        bytes.position(mark.length);
        return true;
    }

    private static @Nullable Charset unmarkedUtf16(ByteBuffer bytes) {
        int pairs = Math.min(bytes.limit(), SAMPLE) / 2;
        int little = 0;
        int big = 0;
        for (int pair = 0; pair < pairs; pair++) {
            little += bytes.get(2 * pair) != 0 && bytes.get(2 * pair + 1) == 0 ? 1 : 0;
            big += bytes.get(2 * pair) == 0 && bytes.get(2 * pair + 1) != 0 ? 1 : 0;
        }
        if (2 * Math.max(little, big) <= pairs) {
            return null;
        }
        return little > big ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE;
    }

    private static boolean looksBinary(CharBuffer start) {
        int length = Math.min(start.limit(), SAMPLE);
        // Loggers that lose power pad their files with zero bytes.
        while (length > 0 && start.get(length - 1) == 0) {
            length--;
        }
        int controls = 0;
        for (int i = 0; i < length; i++) {
            char character = start.get(i);
            if (character == 0) {
                return true;
            }
            controls += character < ' ' && !Character.isWhitespace(character) && character != 0x1A ? 1 : 0;
        }
        return length == 0 || 20 * controls > length;
    }

    @Override
    public int read(char[] target, int offset, int length) throws IOException {
        if (length > 0 && !characters.hasRemaining() && !fill()) {
            return -1;
        }
        int count = Math.min(length, characters.remaining());
        characters.get(target, offset, count);
        return count;
    }

    private boolean fill() throws IOException {
        characters.clear();
        while (characters.hasRemaining()) {
            CoderResult result = decoder.decode(bytes, characters, ended);
            if (result.isError() && characters.hasRemaining()) {
                characters.put(replacement(result));
            } else if (!result.isUnderflow() || ended || characters.position() > 0) {
                break;
            } else {
                refill();
            }
        }
        return characters.flip().hasRemaining();
    }

    private void refill() throws IOException {
        byte[] fresh = source.readNBytes(bytes.compact().remaining());
        ended = fresh.length == 0;
        bytes.put(fresh).flip();
    }

    private char replacement(CoderResult fault) {
        if (!guessed) {
            bytes.position(bytes.position() + fault.length());
            return '\uFFFD';
        }
        if (legacyCharacters.isEmpty()) {
            byte[] all = new byte[256];
            for (int i = 0; i < all.length; i++) {
                all[i] = (byte) i;
            }
            legacyCharacters = new String(all, Charset.forName("windows-1252"));
        }
        return legacyCharacters.charAt(Byte.toUnsignedInt(bytes.get()));
    }

    @Override
    public void close() throws IOException {
        source.close();
    }
}
