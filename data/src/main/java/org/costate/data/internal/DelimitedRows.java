package org.costate.data.internal;

import de.siegmar.fastcsv.reader.CsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.RecordType;
import java.io.Reader;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.costate.core.InputException;
import org.costate.data.internal.cells.CellText;
import org.jspecify.annotations.Nullable;

/** Rows whose cells one character separates, with the quoting of RFC 4180. */
final class DelimitedRows implements RowSource {
    private final ReadRequest request;
    private final Collector collector = new Collector();
    private final Iterator<Row> records;

    /** Quotes may either have spaces before them or text after them; the parser does not allow both. */
    DelimitedRows(Reader text, char separator, boolean spacesBeforeQuotes, ReadRequest request) {
        this.request = request;
        records = CsvReader.builder()
                .fieldSeparator(separator)
                .allowExtraFields(true)
                .allowMissingFields(true)
                .allowExtraCharsAfterClosingQuote(!spacesBeforeQuotes)
                .trimWhitespacesAroundQuotes(spacesBeforeQuotes)
                .maxBufferSize(2 * request.limits().lineLength() + 16_384)
                .build(collector, new LoneQuotes(text, separator))
                .iterator();
    }

    @Override
    public @Nullable Row next() {
        try {
            return records.hasNext() ? records.next() : null;
        } catch (CsvParseException failure) {
            if (failure.getCause() instanceof InputException refusal) {
                throw refusal;
            }
            throw unclosedQuote(request, collector.line);
        }
    }

    static InputException unclosedQuote(ReadRequest request, int line) {
        return request.error(
                line, "a quote opens a cell here, and is not closed where the cell ends. Close it, or remove it.");
    }

    private final class Collector extends CsvCallbackHandler<Row> {
        private final List<String> cells = new ArrayList<>();
        private int line;
        private int length;
        private boolean quoted;

        @Override
        protected void beginRecord(long startingLine) {
            cells.clear();
            line = (int) startingLine;
            length = 0;
        }

        @Override
        protected void addField(char[] text, int offset, int count, boolean inQuotes) {
            quoted = cells.isEmpty() ? inQuotes : quoted;
            length += count;
            if (length > request.limits().lineLength()) {
                throw unclosedQuote(request, line);
            }
            if (cells.size() == request.limits().columns()) {
                throw request.limits().tooManyColumns(request.file(), line);
            }
            cells.add(CellText.trim(new String(text, offset, count)));
        }

        @Override
        protected void setComment(char[] text, int offset, int count) {
            addField(text, offset, count, false);
        }

        @Override
        protected void setEmpty() {
            cells.clear();
        }

        @Override
        protected RecordType getRecordType() {
            return cells.isEmpty() ? RecordType.EMPTY : RecordType.DATA;
        }

        @Override
        protected int getFieldCount() {
            return cells.size();
        }

        @Override
        protected Row buildRecord() {
            return Row.of(line, cells.toArray(new String[0]), quoted, null, request);
        }
    }
}
