package org.costate.spark;

import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.sql.Timestamp;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.costate.core.Dataset;
import org.costate.core.internal.table.Experiments;
import org.costate.data.ReadOptions;
import org.costate.data.internal.ReadRequest;
import org.costate.data.internal.TableFiles;
import org.jspecify.annotations.Nullable;

/** The rows of one group. They pass through the reader of files, so that dates, gaps and text mean what they do there. */
final class RowTable {
    private static final Set<DataType> OTHER_TYPES =
            Set.of(DataTypes.BooleanType, DataTypes.DateType, DataTypes.TimestampType, DataTypes.TimestampNTZType);

    private static final ReadOptions FORM = ReadOptions.defaults()
            .withEncoding(StandardCharsets.UTF_8)
            .withSeparator(',')
            .withDecimalMark('.')
            .withHeaderLine(1);

    private final StringBuilder text = new StringBuilder();

    RowTable(List<String> headers) {
        text.append(headers.stream().map(RowTable::cell).collect(Collectors.joining(",", "", "\n")));
    }

    /** Tells whether a column of this type could be a series or a time. */
    static boolean holds(DataType type) {
        return type instanceof NumericType || type instanceof StringType || OTHER_TYPES.contains(type);
    }

    /** Adds a row's values from this position on. */
    void add(Row row, int first) {
        for (int column = first; column < row.size(); column++) {
            text.append(column == first ? "" : ",").append(cell(row.get(column)));
        }
        text.append('\n');
    }

    private static String cell(@Nullable Object value) {
        if (value instanceof String string) {
            return '"' + string.replace("\"", "\"\"").replace('\n', ' ').replace('\r', ' ') + '"';
        }
        if (value instanceof Boolean truth) {
            return truth ? "1" : "0";
        }
        if (value instanceof Timestamp timestamp) {
            return timestamp.toInstant().toString();
        }
        return value == null ? "" : value.toString();
    }

    /** Returns the data, which messages call by this name. */
    Dataset read(String name) {
        ByteArrayInputStream bytes = new ByteArrayInputStream(text.toString().getBytes(StandardCharsets.UTF_8));
        return Experiments.of(
                List.of(TableFiles.read(bytes, ReadRequest.of(name, FORM)).table()));
    }
}
