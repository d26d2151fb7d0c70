package org.costate.spark;

import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.sql.Timestamp;
import java.time.Duration;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.CalendarIntervalType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DayTimeIntervalType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.YearMonthIntervalType;
import org.costate.core.Dataset;
import org.costate.core.internal.table.Experiments;
import org.costate.core.internal.table.Headers;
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
            .withCommentMarks()
            .withHeaderLine(1);

    private final StringBuilder text = new StringBuilder();

    RowTable(List<String> headers) {
        text.append(headers.stream().map(RowTable::cell).collect(Collectors.joining(",", "", "\n")));
    }

    /**
     * Tells whether a column is passed on. One that may be meant for the time always is, if need be as text that is
     * refused, so that no other takes its place.
     */
    static boolean takes(StructField field) {
        DataType type = field.dataType();
        return holds(type)
                || type instanceof YearMonthIntervalType
                || type instanceof CalendarIntervalType
                || Headers.timeRank(field.name()) < Headers.NO_TIME;
    }

    /** Tells whether values of this type can be a series or a time as they are. */
    static boolean holds(DataType type) {
        return type instanceof NumericType
                || type instanceof StringType
                || type instanceof DayTimeIntervalType
                || OTHER_TYPES.contains(type);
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
        if (value instanceof Duration duration) {
            long days = Math.floorDiv(duration.toSeconds(), Duration.ofDays(1).toSeconds());
            return days + " days " + DateTimeFormatter.ISO_LOCAL_TIME.format(LocalTime.MIN.plus(duration));
        }
        return value == null ? "" : value.toString();
    }

    /** Returns the data, which messages call by this name. */
    Dataset read(String name, @Nullable ZoneId zone) {
        ByteArrayInputStream bytes = new ByteArrayInputStream(text.toString().getBytes(StandardCharsets.UTF_8));
        return Experiments.of(List.of(
                TableFiles.read(bytes, ReadRequest.of(name, zone == null ? FORM : FORM.withZone(zone)))
                        .table()));
    }
}
