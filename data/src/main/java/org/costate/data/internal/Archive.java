package org.costate.data.internal;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.zip.CRC32;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;

/** The zip archive that a workbook is. Each of its parts is measured and checked before any is parsed. */
final class Archive implements Closeable {
    private static final String MERGE_TAG = "mergeCell";

    private final ZipFile zip;
    private final ReadRequest request;
    private final Map<String, ZipArchiveEntry> parts = new HashMap<>();
    private final Set<String> withMerges = new HashSet<>();

    Archive(byte[] packed, ReadRequest request) throws IOException {
        this.request = request;
        zip = ZipFile.builder()
                .setSeekableByteChannel(new SeekableInMemoryByteChannel(packed))
                .get();
        // The sizes that the parts declare refuse most bombs at once; unpacking then shows that they are true.
        List<ZipArchiveEntry> entries = Collections.list(zip.getEntries());
        long room = request.limits().unpacked();
        for (ZipArchiveEntry part : entries) {
            if (part.getSize() < 0 || part.getSize() > room) {
                throw request.limits().tooLarge(request.file(), request.limits().unpacked());
            }
            room -= part.getSize();
        }
        for (ZipArchiveEntry part : entries) {
            check(part);
            parts.put(key(part.getName()), part);
        }
    }

    /** The names of parts ignore case, and some writers use the slash of Windows. */
    private static String key(String name) {
        return name.replace('\\', '/').replaceFirst("^/", "").toLowerCase(Locale.ROOT);
    }

    private void check(ZipArchiveEntry part) throws IOException {
        CRC32 checksum = new CRC32();
        byte[] buffer = new byte[16_384];
        long size = 0;
        String overlap = "";
        try (InputStream content = zip.getInputStream(part)) {
            for (int count = content.read(buffer); count > 0 && size <= part.getSize(); count = content.read(buffer)) {
                checksum.update(buffer, 0, count);
                size += count;
                String text = overlap + new String(buffer, 0, count, StandardCharsets.ISO_8859_1);
                // A zero byte means UTF-16, in which this search would miss the tag.
                if (text.contains(MERGE_TAG) || text.indexOf(0) >= 0) {
                    withMerges.add(key(part.getName()));
                }
                overlap = text.substring(Math.max(0, text.length() - MERGE_TAG.length()));
            }
        }
        if (size != part.getSize() || checksum.getValue() != part.getCrc()) {
            throw new IOException(part.getName() + " is not what the archive declares");
        }
    }

    boolean has(String name) {
        return parts.containsKey(key(name));
    }

    /** Tells whether a sheet may have merged cells. They are listed after its rows, and so cost a second pass. */
    boolean mayHaveMerges(String name) {
        return withMerges.contains(key(name));
    }

    /** Opens a part that is read as it streams by. */
    XmlPart stream(String name) throws IOException {
        return new XmlPart(zip.getInputStream(entry(name)), request.limits().lineLength());
    }

    /** Opens a part whose content is kept in memory. */
    XmlPart load(String name) throws IOException {
        if (entry(name).getSize() > request.limits().memory() / 2) {
            throw request.limits().outOfMemory(request.file());
        }
        return stream(name);
    }

    private ZipArchiveEntry entry(String name) throws IOException {
        ZipArchiveEntry part = parts.get(key(name));
        if (part == null) {
            throw new IOException("the part " + name + " is missing");
        }
        return part;
    }

    @Override
    public void close() throws IOException {
        zip.close();
    }
}
