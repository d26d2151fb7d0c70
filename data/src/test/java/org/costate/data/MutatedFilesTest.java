package org.costate.data;

import static org.assertj.core.api.Assertions.assertThatCode;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Feeds {@link TableFuzzer} seeded mutations of small files. The property costate.mutations asks for more of them. */
class MutatedFilesTest {
    private static final int TRIALS = Integer.getInteger("costate.mutations", 400);
    private static final List<String> TEXTS = List.of(
            "g,t,u,y,note\n#1,0,1,2 # a,x\n#1,1,1,3,\"\nB,2,\",4,\"\nMean,1,1,3,\nSD,1,0,1,\n\nBattery,3.6\n",
            "year;month;day;hour;minute;u;y\n2024;2;28;23;0;1 W;45%\n2024;2;29;0;30;2 W;46%\n2024;3;1;1;60;3 W;47%\n",
            "date,time,u,y\n30.01,0.5,1,2\n31.01,0.75,1,2\n01.02,0,1,3\n",
            "date,u,y\n240130,1,2\n240131,1,2\n240201,1,3\n",
            "date\tu\ty\n2024-11-03\t1\t2\n2024-12-03\t1\t2\n13/03/2024\t1\t3\n",
            "day time u y\nSat 57:00 1 2\nSun 58:30.5 1 2\nMon 1:00:00 \" 3\n",
            "time,name,value\nSun Jan 28 20:00:00 2024,y,1\n28 de enero de 2024,u,2\n29 Feb 1:00,y,2\n1 days 2:00,u,1\n");
    private static final List<String> PIECES = List.of("\n,;\t \"#%.:-/0912<>&='eTa".split(""));
    private static final List<String> WORDS =
            List.of("", "Total", "99999999999", "-1", "1e308", "NA", " days ", "Mar", "〃");

    private static String mutated(String text, Random random) {
        StringBuilder changed = new StringBuilder(text);
        for (int edits = 1 + random.nextInt(3); edits > 0 && changed.length() > 1; edits--) {
            int start = random.nextInt(changed.length());
            int end = Math.min(changed.length(), start + random.nextInt(random.nextBoolean() ? 2 : 12));
            List<String> pieces = random.nextBoolean() ? PIECES : WORDS;
            boolean copy = random.nextInt(6) == 0;
            changed.replace(
                    start,
                    end,
                    copy ? changed.substring(start, end).repeat(2) : pieces.get(random.nextInt(pieces.size())));
        }
        return changed.toString();
    }

    @Test
    void textIsReadOrRefused() {
        Random random = new Random(1);
        for (int trial = 0; trial < 2 * TRIALS; trial++) {
            String text = mutated(TEXTS.get(trial % TEXTS.size()), random);
            assertThatCode(() -> TableFuzzer.fuzzerTestOneInput(text.getBytes(StandardCharsets.UTF_8)))
                    .as("%s", text)
                    .doesNotThrowAnyException();
        }
    }

    /** The parts are changed before they are packed, since a changed archive fails its checksum at once. */
    @Test
    void workbooksAreReadOrRefused() {
        Random random = new Random(2);
        for (int trial = 0; trial < TRIALS; trial++) {
            String[] rows = {
                "g|t|u|y", "A|s='1'><v>45579.5</v>|1|><f>A1</f><v>0</v>", "|t='d'><v>2024-10-15</v>||r='D3'><v>2</v>"
            };
            int row = random.nextInt(2 * rows.length);
            if (row < rows.length) {
                rows[row] = mutated(rows[row], random);
            }
            RawWorkbook workbook = new RawWorkbook(rows)
                    .withFormat("d/m/yy h:mm")
                    .withMerged("A2:A3", "C2:C3")
                    .withProperty("<calcPr fullCalcOnLoad='" + trial % 2 + "'/>");
            String part = List.copyOf(workbook.parts.keySet()).get(random.nextInt(workbook.parts.size()));
            if (row >= rows.length) {
                workbook.parts.put(part, mutated(workbook.parts.get(part), random));
            }
            assertThatCode(() -> TableFuzzer.fuzzerTestOneInput(workbook.bytes()))
                    .as("%s", workbook.parts)
                    .doesNotThrowAnyException();
        }
    }
}
