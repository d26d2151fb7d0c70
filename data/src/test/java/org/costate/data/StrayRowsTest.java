package org.costate.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.costate.data.Fixtures.codes;
import static org.costate.data.Fixtures.data;
import static org.costate.data.Fixtures.model;

import java.util.Arrays;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.estimation.internal.binding.Measurements;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Four measurements among rows and marks that are none. A slash ends a line, and two stand for a blank one. */
class StrayRowsTest {
    private static String lines(String text) {
        return text.replace('/', '\n').replace('¦', '/') + "\n";
    }

    private static void assertFourRows(Dataset data, String warnings) {
        Measurements bound = model("", "y").fit(data);
        assertThat(bound.observed().get(0).times()).containsExactly(0, 1, 2, 3);
        assertThat(bound.observed().get(0).values()).containsExactly(10, 12.5, 14, 11.5);
        assertThat(String.join(" ", codes(bound))).isEqualTo(warnings == null ? "" : warnings);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            id,t,y/#1,0,10/#2,1,12.5/#3,2,14/#4,3,11.5 |
            id,t,y/%a,0,10/%a,1,12.5/ctrl,2,14/#B7,3,11.5 |
            id;t;y/#1;0;10/#1;1;12,5/ctrl;2;14/ctrl;3;11,5 |
            id t y/#1 0 10/#1 1 12.5/ctrl 2 14/%5 3 11.5 |
            `# run 7,2/# gain,1,2/id,t,y/#1,0,10/#2,1,12.5/# a remark/#3,2,14/#4,3,11.5` |
            id,t,y/#1,0,10/#2,1,12.5/#3,2,14/#4,3,11.5//Records,4 | footer
            id,t,y/A,0,10/A,1,12.5/#A,1.5,99/A,2,14/A,3,11.5 | commented-row
            id,t,y/s0,0,10/s1,1,12.5/# s9,1.5,99/s2,2,14/s3,3,11.5 | commented-row
            t,y/#0,99/0,10/1,12.5/2,14/3,11.5 | commented-row
            id,t,y/a,0,10/b,1,12.5/c,2,14/d,3,11.5/Min,0,10/Median,1.5,12/SD,1.29,1.68/CV (%),86,14 | summary-row
            id,t,y/s1,0,10/s2,1,12.5/s3,2,14/s4,3,11.5/Mean,1.5,12/Q1,0.75,11.1/95% CI,2,2.7 | summary-row
            id,t,y/s1,0,10/s2,1,12.5/s3,2,14/s4,3,11.5/n,4,4 | summary-row
            id,t,y/A,0,10/A,1,12.5/Mean,0.5,11.25/SEM,0.5,1.25/B,2,14/B,3,11.5/Mean,2.5,12.75/SEM,0.5,1.25 | summary-row
            t,y,note/0,10,/1,12.5,/2,14,/3,11.5,/6,48,Total | summary-row
            t,y,note/0,10,/1,12.5,/2,14,/3,11.5,/,48,Total: | summary-row
            t,y,/0,10,/1,12.5,/2,14,/3,11.5,/1.5,12,Mittelwert/3,14,Max | summary-row
            t,y/0,10/1,12.5/2,14/3,11.5/6,48,Total | summary-row
            t,y,Total/0,10,10/1,12.5,22.5/2,14,36.5/3,11.5,48 |
            run,id,t,y/1,a,0,10/1,b,1,12.5/1,c,2,14/1,d,3,11.5/1,Average,1.5,12 | summary-row
            t,y/0,10/1,12.5/2,14/3,11.5/Min,10/Max,14/Std. Dev.,1.7/Median,12/Count,4/Sum,48 | summary-row
            t,y,note/0,10,min/1,12.5,/2,14,max/3,11.5, |
            t,y,note/0,10,/1,12.5,/2,14,/3,11.5,max |
            t,unit,y/0,min,10/1,min,12.5/2,min,14/3,min,11.5 |
            state,t,y/ND,0,10/SD,1,12.5/TN,2,14/TX,3,11.5 |
            id,t,y/K,0,10/L,1,12.5/M,2,14/N,3,11.5 |
            form,t,y/free,0,10/total,1,12.5/free,2,14/total,3,11.5 |
            t,y,note/0,10,shut/1,12.5,"/2,14,"/3,11.5," |
            t,a,b,y/0,x,z,10/1,",",12.5/2,",w,14/3,v,",11.5 |
            t,note,y/0,",",10/1,", or not",12.5/2,"a/",14/3,"/b",11.5 |
            t,y,note/0,10,a/1,12.5,"/second line"/2,14,b/3,11.5,c |
            t;u;y/0;5;10/1;\"\"\"\";12,5/2;〃;14/3;ditto;11,5 | repeated-cell
            t a b y/0 x z 10/1 " " 12.5/2 " w 14/3 v " 11.5 |
            t,y/0,10 # start/1,12.5#door/2,14 ¦¦ open, again/3,11.5,# shut |
            t,y,z/0,10 % first value,1/1,12.5,1/2 # late,14,1/2.5,# no reading,1/3,11.5,1 |
            t;y/0;10 # a/1;12,5 # b/2;14 # c/3;11,5 # d |
            t,y/0,10/1,12.5/2,14/3,11.5//Battery,3.6/Records,4/Serial,77/Firmware,2.1/Memory,90 | footer
            t,y/0,10/1,12.5/2,14/3,11.5/Exported on,2024-10-14,by,lab 2 | footer
            t,y/0,10/1,12.5/2,14/3,11.5/4 rows selected. |
            t,y/0,10/1,12.5/2,14/3,11.5/(4 rows)/Operator,Ann | footer
            id,t,y/a,0,10/a,1,12.5/a,2,14/a,3,11.5//Battery,3.6,V/Records,4, | footer
            id,t,y/a,0,10/b,1,12.5/c,2,14/d,3,11.5/mean ± sd,1.5,12 | summary-row
            id,t,y/a,0,10/b,1,12.5/c,2,14/d,3,11.5/Mean +¦- SEM,1.5,12 ± 0.8 | summary-row
            dose,t,y/10,0,10/20,1,12.5//control,2,14/blank,3,11.5 |
            dose,t,y/10,0,10/20,1,12.5/30,2,14/40,3,11.5/Mean,1.5,12 | summary-row
            id,t,y/ctrl,0,10/media,1,12.5/A,2,14/B,3,11.5 |
            id,t,y,a,b,c/A,0,10,1,1,1/A,1,12.5,1,1,1//B,2,14,,,/B,3,11.5,,, |
            t,y/0,$10/1,$12.5/2,$14/3,$11.5 |
            t,y/0 s,10 °C/1 s,12.5 °C/2 s,14°C/3 s,11.5 °C |
            t;y/0;10 mg¦L/1d;12,5 mg¦L/2d;14 mg¦L/3d;11,5 mg¦L/4d;NA |
            t,y/0,10%/1,12.5%/2,14%/3,11.5 % | percent
            t,10 mM,y/0,1,10/1,1,12.5/2,1,14/3,1,11.5 |
            TOA5,Pond,CR6,12/TIMESTAMP,RECORD,y,z/TS,RN,,/,,Smp,Max/0,1,10,1/1,2,12.5,1/2,3,14,1/3,4,11.5,1 |
            Time,site,y,z,w,v/s,,,,,/,Smp,Avg,Min,Max,Std/0,P,10,1,1,1/1,P,12.5,1,1,1/2,P,14,1,1,1/3,P,11.5,1,1,1 |
            """)
    void readsLikeTheCleanTable(String text, String warnings) {
        assertFourRows(data(lines(text)), warnings);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            t,y/0,10 kW/1,12 kW/2,900 W    | a.csv:4: "900 W" in column "y" is not a number in "kW"
            t,y/0,45%/1,46%/2,0.47         | a.csv:4: "0.47" in column "y" is not a number in "%"
            t,y/0,10/1,12 W/2,14           | a.csv:3: "12 W"
            t,y/0,10/1,12/Noon,13/2,14     | a.csv:4: "Noon"
            t,y/0,10/1,12/l0,14            | a.csv:4: "l0"
            t,y/0,10/1,-1.#IND/2,14        | a.csv:3: "-1.#IND"
            dose,y/5 mM,1/5 mM,2/9 mM,3    | holds text
            t,y/0,10/1,12/-inf,14           | a.csv:4: "-inf"
            """)
    void whatIsInDoubtIsRefused(String text, String message) {
        assertThatThrownBy(() -> model("", "y").fit(data(lines(text))))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void theMarksOfCommentsCanBeGiven() {
        String text = lines("id,t,y/1,0,10/#2,1,12.5/3,2,14/4,3,11.5");
        assertThat(codes(model("", "y").fit(data(text)))).containsExactly("commented-row");
        assertFourRows(data(text, ReadOptions.defaults().withCommentMarks()), null);
        assertFourRows(data(text + "!5,4,99\n", ReadOptions.defaults().withCommentMarks("!")), null);
    }

    @Test
    void labelsKeepTheirMarksAndLoseTheirRemarks() {
        String text = lines("t,y,id/0,1,A/1,2,\"/2,3,A # door open/0,1,tank # 2/1,2,tank/2,3,1 #2");
        assertThat(data(text).groupedBy("id").experiments().keySet()).containsExactly("A", "tank # 2", "tank", "1 #2");
    }

    @Test
    void marksAreReadFarBelowTheFirstRows() {
        StringBuilder text = new StringBuilder("id,t,y,note\n");
        for (int row = 0; row < 5000; row++) {
            String id = row < 2500 ? "#" + row / 100 : row < 4000 ? "ctrl" : "%x";
            text.append(id + "," + row + "," + 2 * row + "," + (row > 3000 ? "\"" : "ok") + "\n");
        }
        Measurements bound = model("", "y").fit(data(text.toString()));
        assertThat(bound.observed().get(0).size()).isEqualTo(5000);
        assertThat(Arrays.stream(bound.observed().get(0).values()).sum()).isEqualTo(4999.0 * 5000);
        assertThat(codes(bound)).isEmpty();
    }
}
