package org.costate.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.time.ZoneId;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.data.ReadOptions;
import org.costate.symbolic.Formulas;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SavedFitTest {
    private static final Model MODEL =
            Formulas.compile("time in h\nparameter k = 1\ninput u: hold\nx' = k*u\nx(start) = first(y)\nobserve y = x");
    private static final String LOG =
            "when,u,Level\n31/01/2026 20:00,1,0\n31/01/2026 21:00,1,2.1\n31/01/2026 22:00,1,3.9\n31/01/2026 23:00,1,6\n";

    private static SavedFit fit() {
        return Logs.fit(
                MODEL,
                Logs.read(LOG, ReadOptions.defaults().withZone(ZoneId.of("Europe/Paris")))
                        .withColumn("y", "Level"));
    }

    @Test
    void itsFileKeepsTheZoneTheOrderOfDatesAndTheColumns(@TempDir Path folder) {
        fit().write(folder.resolve("fit.json"));
        SavedFit saved = SavedFit.read(folder.resolve("fit.json"));
        Dataset later = Logs.read("when,u,Level\n01/02/2026 00:00,1,8\n01/02/2026 01:00,1,10\n", saved.readOptions());
        Forecast forecast = saved.forecast(later);
        assertThat(forecast.dates()).containsExactly("2026-02-01T00:00:00+01:00", "2026-02-01T01:00:00+01:00");
        assertThat(forecast.series("y")[1]).isCloseTo(5 * saved.values().get("k"), within(1e-9));
        assertThat(saved.validate(later).series().get("y").points()).isEqualTo(2);
    }

    @Test
    void aFileOfTheFirstReleaseOpensAndSaysWhyItHasNoBand() {
        SavedFit old = SavedFit.parse("""
                {"formatVersion": 1, "parameters": {"k": {"value": 2}},
                 "end": [{"experiment": "log", "time": 3, "date": null, "states": {"x": 6}, "inputs": {"u": 1}}]}""");
        assertThatThrownBy(old::model).hasMessageContaining("withModel");
        Forecast forecast = old.withModel(MODEL).forecast(Logs.read("t,u\n4,1\n5,1\n"));
        assertThat(forecast.series("x")).containsExactly(new double[] {8, 10}, within(1e-12));
        assertThat(forecast.lower("x")[0]).isNaN();
        assertThat(forecast.warnings()).anyMatch(warning -> warning.message().contains("did not save the errors"));
    }

    @Test
    void aDamagedFileIsRefusedByItsMember() {
        SavedFit damaged = SavedFit.parse(fit().toJson().replaceFirst("\"factor\": \\[ \\[", "$0 1,"));
        assertThatThrownBy(damaged::model)
                .isInstanceOf(InputException.class)
                .hasMessageContaining("uncertainty/factor/0");
    }
}
