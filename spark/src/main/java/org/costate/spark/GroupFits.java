package org.costate.spark;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.util.DateTimeUtils;
import org.apache.spark.sql.expressions.Window;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.core.ModelFailureException;
import org.jspecify.annotations.Nullable;

/** Fits the groups of a partition, one at a time. Each row holds its group, its number in the group from 1, and then the data. */
record GroupFits(
        Broadcast<Cargo> cargo,
        FitRecipe recipe,
        List<String> headers,
        @Nullable ZoneId zone) implements MapPartitionsFunction<Row, Row> {
    private static final int FIRST_VALUE = 2;
    private static final String ZONE = "spark.sql.session.timeZone";

    static Dataset<Row> of(Dataset<Row> rows, String column, Model model, FitRecipe recipe) {
        StructField key = Stream.of(rows.schema().fields())
                .filter(field -> field.name().equals(column))
                .findFirst()
                .orElseThrow(() -> new InputException(
                        "there is no column " + column + " to group by; choose among " + List.of(rows.columns())));
        List<StructField> fields = Stream.of(rows.schema().fields())
                .filter(field -> !field.name().equals(column) && RowTable.takes(field))
                .toList();
        List<Column> values = new ArrayList<>();
        for (StructField field : fields) {
            Column value = named(field.name());
            values.add((RowTable.holds(field.dataType()) ? value : value.cast("string")).as("value" + values.size()));
        }
        values.add(0, named(column).as("key"));
        values.add(1, functions.monotonically_increasing_id().as("position"));
        SparkSession spark = rows.sparkSession();
        GroupFits fits = new GroupFits(
                Cargo.send(spark, model, org.costate.core.Dataset.empty()),
                recipe,
                fields.stream().map(StructField::name).toList(),
                zone(spark, fields));
        // Only Spark knows which keys are equal: under a collation, "north" and "North" may be.
        Column number = functions.row_number().over(Window.partitionBy("key").orderBy("position"));
        // Left to itself, Spark would merge partitions that hold few bytes, however long their fits take.
        int partitions = Integer.parseInt(spark.conf().get("spark.sql.shuffle.partitions"));
        return rows.select(values.toArray(Column[]::new))
                .repartition(partitions, functions.col("key"))
                .withColumn("position", number)
                .sortWithinPartitions("key", "position")
                .mapPartitions(fits, Encoders.row(FitRows.schema(key)));
    }

    /**
     * Returns the session's zone, in which Spark shows timestamps and reads local dates. Where it is only the default of
     * the machine, and no column is a timestamp, local dates stay as they are.
     */
    private static @Nullable ZoneId zone(SparkSession spark, List<StructField> fields) {
        boolean matters = spark.conf().getAll().contains(ZONE)
                || fields.stream().anyMatch(field -> field.dataType().equals(DataTypes.TimestampType));
        return matters ? DateTimeUtils.getZoneId(spark.conf().get(ZONE)) : null;
    }

    /** Without the quotes, a dot in a header would name a nested field. */
    private static Column named(String header) {
        return functions.col("`" + header.replace("`", "``") + "`");
    }

    @Override
    public Iterator<Row> call(Iterator<Row> rows) {
        return new Iterator<>() {
            private Optional<Row> ahead = read();

            private Optional<Row> read() {
                return rows.hasNext() ? Optional.of(rows.next()) : Optional.empty();
            }

            @Override
            public boolean hasNext() {
                return ahead.isPresent();
            }

            @Override
            public Row next() {
                Object key = ahead.orElseThrow().get(0);
                RowTable table = new RowTable(headers);
                do {
                    table.add(ahead.orElseThrow(), FIRST_VALUE);
                    ahead = read();
                } while (ahead.isPresent() && ahead.get().getInt(1) > 1);
                return fit(key, table);
            }
        };
    }

    private Row fit(@Nullable Object key, RowTable table) {
        if (key == null) {
            return FitRows.failure(null, "these rows have no value to group by; fill it in, or filter them out");
        }
        try {
            Model model = cargo.value().open().model();
            return FitRows.of(key, recipe.solveInTask(recipe.problem().of(model, table.read(key.toString(), zone)), 0));
        } catch (InputException | ModelFailureException failure) {
            return FitRows.failure(key, String.valueOf(failure.getMessage()));
        }
    }
}
