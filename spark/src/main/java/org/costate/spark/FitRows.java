package org.costate.spark;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.costate.core.InputException;
import org.costate.solvers.Estimate;
import org.costate.solvers.Fit;
import org.costate.solvers.FunctionEstimate;
import org.costate.solvers.SeriesFit;
import org.jspecify.annotations.Nullable;
import scala.jdk.javaapi.CollectionConverters;

/** Fits as the rows of a DataFrame, under the names that {@code costate fit --json} uses. */
final class FitRows {
    private static final String ESTIMATES = "MAP<STRING, STRUCT<value: DOUBLE, standardError: DOUBLE,"
            + " robustStandardError: DOUBLE, lower95: DOUBLE, upper95: DOUBLE, identifiable: BOOLEAN, atBound: BOOLEAN>>";

    private static final List<String> COLUMNS = List.of(
            "status STRING",
            "message STRING",
            "points INT",
            "iterations INT",
            "cost DOUBLE",
            "sumOfSquares DOUBLE",
            "aic DOUBLE",
            "parameters " + ESTIMATES,
            "reports " + ESTIMATES,
            "functions MAP<STRING, STRUCT<time: ARRAY<DOUBLE>, value: ARRAY<DOUBLE>>>",
            "rmse MAP<STRING, DOUBLE>",
            "warnings ARRAY<STRUCT<code: STRING, message: STRING>>");

    private FitRows() {}

    static StructType schema(StructField key) {
        StructType schema = new StructType().add(key.name(), key.dataType());
        for (StructField field : StructType.fromDDL(String.join(", ", COLUMNS)).fields()) {
            if (field.name().equalsIgnoreCase(key.name())) {
                throw new InputException("the result has a column " + field.name()
                        + " of its own; give the column to group by another name, with withColumnRenamed");
            }
            schema = schema.add(field);
        }
        return schema;
    }

    static Row of(Object key, Fit fit) {
        return row(
                key,
                fit.status().toString(),
                fit.message(),
                fit.problem().points(),
                fit.iterations(),
                number(fit.cost()),
                number(fit.sumOfSquares()),
                number(fit.aic()),
                byName(fit.parameters(), Estimate::name, estimate -> estimate(estimate, fit)),
                byName(fit.reports(), Estimate::name, estimate -> estimate(estimate, fit)),
                byName(fit.functions(), FunctionEstimate::name, FitRows::function),
                byName(fit.series(), SeriesFit::name, series -> number(series.rmse())),
                fit.warnings().stream()
                        .map(warning -> row(warning.code(), warning.message()))
                        .toArray());
    }

    static Row failure(@Nullable Object key, String message) {
        return row(Arrays.copyOf(new @Nullable Object[] {key, "failed", message}, 1 + COLUMNS.size()));
    }

    private static Row estimate(Estimate estimate, Fit fit) {
        return row(
                estimate.value(),
                number(estimate.standardError()),
                number(estimate.robustStandardError()),
                number(estimate.lower95()),
                number(estimate.upper95()),
                fit.isDiagnosed() ? Boolean.valueOf(estimate.identifiable()) : null,
                estimate.atBound());
    }

    private static Row function(FunctionEstimate function) {
        return row(
                function.times().toArray(),
                function.knots().stream().map(Estimate::value).toArray());
    }

    private static <T> Object byName(List<T> items, Function<T, String> name, Function<T, @Nullable Object> content) {
        Map<String, @Nullable Object> map = new LinkedHashMap<>();
        items.forEach(item -> map.put(name.apply(item), content.apply(item)));
        return CollectionConverters.asScala(map);
    }

    private static @Nullable Double number(double value) {
        return Double.isNaN(value) ? null : value;
    }

    private static Row row(@Nullable Object... values) {
        return RowFactory.create(values);
    }
}
