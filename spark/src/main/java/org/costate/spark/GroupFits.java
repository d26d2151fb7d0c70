package org.costate.spark;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructField;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.core.ModelFailureException;
import org.jspecify.annotations.Nullable;

/** Fits the groups of a partition, one at a time. Each row holds its group, its position, and then the data. */
record GroupFits(Broadcast<Cargo> cargo, FitRecipe recipe, List<String> headers)
        implements MapPartitionsFunction<Row, Row> {
    private static final int FIRST_VALUE = 2;

    static Dataset<Row> of(Dataset<Row> rows, String column, Model model, FitRecipe recipe) {
        StructField key = Stream.of(rows.schema().fields())
                .filter(field -> field.name().equals(column))
                .findFirst()
                .orElseThrow(() -> new InputException(
                        "there is no column " + column + " to group by; choose among " + List.of(rows.columns())));
        List<String> headers = Stream.of(rows.schema().fields())
                .filter(field -> !field.name().equals(column) && RowTable.holds(field.dataType()))
                .map(StructField::name)
                .toList();
        List<Column> chosen = new ArrayList<>(List.of(
                named(column).as("key"), functions.monotonically_increasing_id().as("position")));
        headers.forEach(header -> chosen.add(named(header).as("value" + chosen.size())));
        SparkSession spark = rows.sparkSession();
        GroupFits fits = new GroupFits(Cargo.send(spark, model, org.costate.core.Dataset.empty()), recipe, headers);
        // Left to itself, Spark would merge partitions that hold few bytes, however long their fits take.
        int partitions = Integer.parseInt(spark.conf().get("spark.sql.shuffle.partitions"));
        return rows.select(chosen.toArray(Column[]::new))
                .repartition(partitions, functions.col("key"))
                .sortWithinPartitions("key", "position")
                .mapPartitions(fits, Encoders.row(FitRows.schema(key)));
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
                for (; ahead.isPresent() && Objects.deepEquals(ahead.get().get(0), key); ahead = read()) {
                    table.add(ahead.get(), FIRST_VALUE);
                }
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
            return FitRows.of(key, recipe.solveInTask(recipe.problem().of(model, table.read(key.toString())), 0));
        } catch (InputException | ModelFailureException failure) {
            return FitRows.failure(key, String.valueOf(failure.getMessage()));
        }
    }
}
