package org.costate.spark;

import java.io.Serializable;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.costate.core.Dataset;
import org.costate.core.Model;
import org.jspecify.annotations.Nullable;

/**
 * A model and its data on their way to the executors. Spark keeps one copy of a broadcast in each, and that copy keeps
 * the model, so its tapes are compiled once there.
 */
final class Cargo implements Serializable {
    private static final long serialVersionUID = 1;

    private final byte[] bytes;
    private transient @Nullable Contents contents;

    record Contents(Model model, Dataset data) {}

    private Cargo(byte[] bytes) {
        this.bytes = bytes;
    }

    /** Sends a model, with data that is empty or {@link RecordedColumn#record recorded}. */
    static Broadcast<Cargo> send(SparkSession spark, Model model, Dataset data) {
        Contents contents = new Contents(model, data);
        return context(spark).broadcast(new Cargo(Packing.pack(contents)));
    }

    static JavaSparkContext context(SparkSession spark) {
        return JavaSparkContext.fromSparkContext(spark.sparkContext());
    }

    synchronized Contents open() {
        if (contents == null) {
            contents = Packing.unpack(bytes, Contents.class);
        }
        return contents;
    }
}
