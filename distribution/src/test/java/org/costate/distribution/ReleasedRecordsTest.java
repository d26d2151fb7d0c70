package org.costate.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;

/** A record pattern lists all of a record's components, so a new one breaks a program's source. japicmp allows it. */
class ReleasedRecordsTest {
    @Test
    void aReleasedRecordKeepsItsComponents() throws IOException, ClassNotFoundException {
        List<URL> jars = new ArrayList<>();
        List<String> names = new ArrayList<>();
        for (Path jar : releasedJars()) {
            jars.add(jar.toUri().toURL());
            try (ZipFile classes = new ZipFile(jar.toFile())) {
                classes.stream()
                        .map(ZipEntry::getName)
                        .filter(name -> name.endsWith(".class"))
                        .forEach(name -> names.add(name.replace(".class", "").replace('/', '.')));
            }
        }
        assertThat(names).contains("org.costate.interval.Inversion");
        try (URLClassLoader release = new URLClassLoader(jars.toArray(URL[]::new), null)) {
            for (String name : names) {
                Class<?> released = release.loadClass(name);
                if (released.isRecord()) {
                    assertThat(components(Class.forName(name))).as(name).isEqualTo(components(released));
                }
            }
        }
    }

    /** Spark is not on this class path. */
    private static List<Path> releasedJars() throws IOException {
        try (Stream<Path> modules = Files.list(Path.of(".."))) {
            return modules.filter(module -> !module.endsWith("spark"))
                    .map(module -> module.resolve("src/test/released-api.jar"))
                    .filter(Files::exists)
                    .toList();
        }
    }

    private static String components(Class<?> type) {
        return Arrays.toString(type.getRecordComponents());
    }
}
