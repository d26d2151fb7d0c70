package org.costate.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.apache.spark.ExecutorLostFailure;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.sql.SparkSession;
import org.costate.core.Problem;

/**
 * What {@code .ci/spark-cluster} submits. Midway through the batch each executor leaves a file named after its process
 * and waits, so that the script kills a worker while it has both finished and running tasks.
 */
public final class ClusterCheck {
    private static final int GROUPS = 80;
    private static final int FITS_BEFORE_WAITING = 12;
    private static final long PATIENCE_NANOSECONDS = TimeUnit.MINUTES.toNanos(10);
    private static final AtomicInteger FITS_HERE = new AtomicInteger();

    private ClusterCheck() {}

    /** Takes the folder through which it talks to the script. */
    public static void main(String[] arguments) {
        String folder = arguments[0];
        AtomicInteger lostTasks = new AtomicInteger();
        SparkSession spark = SparkSession.builder().getOrCreate();
        try {
            spark.sparkContext().addSparkListener(new SparkListener() {
                @Override
                public void onTaskEnd(SparkListenerTaskEnd end) {
                    lostTasks.addAndGet(end.reason() instanceof ExecutorLostFailure ? 1 : 0);
                }
            });
            Scenarios.startsFromManyPoints(spark, Problem::of);
            Scenarios.fitsLinearModels(spark);
            Scenarios.invertsASet(spark);
            Scenarios.fitsEachGroup(spark, GROUPS, (model, data) -> {
                if (FITS_HERE.incrementAndGet() == FITS_BEFORE_WAITING) {
                    awaitKill(Path.of(folder));
                }
                return Problem.of(model, data);
            });
        } finally {
            spark.stop();
        }
        assertThat(lostTasks).as("tasks that died with their worker").hasPositiveValue();
    }

    private static void awaitKill(Path folder) {
        try {
            Files.createFile(folder.resolve("waiting-" + ProcessHandle.current().pid()));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        long began = System.nanoTime();
        while (!Files.exists(folder.resolve("killed")) && System.nanoTime() - began < PATIENCE_NANOSECONDS) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(50));
        }
    }
}
