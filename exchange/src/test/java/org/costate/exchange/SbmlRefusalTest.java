package org.costate.exchange;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.costate.exchange.Documents.compile;
import static org.costate.exchange.Documents.event;
import static org.costate.exchange.Documents.holding;
import static org.costate.exchange.Documents.list;
import static org.costate.exchange.Documents.model;
import static org.costate.exchange.Documents.parameters;
import static org.costate.exchange.Documents.reaction;
import static org.costate.exchange.Documents.rule;
import static org.costate.exchange.Documents.valueAt;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.core.ModelFailureException;
import org.costate.core.Warning;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files from strangers get an error with its place, and nothing worse. */
class SbmlRefusalTest {
    private static final String SOUND = model(
            list("FunctionDefinitions", holding("functionDefinition id='f1'", "(lambda (bvar x) (times 2 x))")),
            list("Compartments", "<compartment id='V' size='2' constant='false'/>"),
            list(
                    "Species",
                    "<species id='A' compartment='V' initialAmount='3'/>",
                    "<species id='B' compartment='V' initialAmount='0'/>"),
            parameters("k=1", "y", "z=1"),
            list("InitialAssignments", holding("initialAssignment symbol='k'", "(plus A 1)")),
            list(
                    "Rules",
                    rule("assignment", "y", "(delay (rateOf A) 1)"),
                    holding("algebraicRule", "(minus (exp z) (f1 A))")),
            list("Reactions", reaction("R", "A", "B", "(piecewise (piece (times k A) (gt A 1)) (otherwise 0))")),
            list("Events", event(holding("trigger", "(geq time 1)") + holding("delay", "1"), "V", "4", "A", "1")));

    private static void refuses(String sbml, String... words) {
        assertThatThrownBy(() -> compile(sbml))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(words);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "<reaction id='R'|<reaction fast='true' id='R'|m.xml:13, reaction R: fast reactions",
                "level='3'|level='1'|m.xml:1, sbml: the level",
                "level='3'|xmlns:f='http://www.sbml.org/sbml/level3/version1/fbc/version2' f:required='false' level='3'|package `fbc`",
                "<model>|<model><x xmlns='http://www.sbml.org/sbml/level3/version1/comp/version1'/>|m.xml:2, x: the SBML package `comp`",
                "kineticLaw|kineticlaw|did you mean `kineticLaw`?",
                "<ci>k</ci>|<ci>q</ci>|m.xml:13, reaction R: nothing with a value has the id `q`",
                "<ci>k</ci>|<ci>k; observe k</ci>|is no id",
                "<gt/>|<gcd/>|is no function of SBML",
                "size='2'|size='2,5'|m.xml:4, compartment V: \"2,5\" is no number",
                "size='2'|name='V'|m.xml:4, compartment V: it has no value",
                "id='B'|id='A'|m.xml:6, species A: the species on line 5 has the same id",
                "variable='y'|variable='B'|reactions change this species too",
                "<cn>2</cn>|<apply><ci>f1</ci><ci>x</ci></apply>|m.xml:3, functionDefinition f1: `f1` calls itself",
                "</model>|</modl>|m.xml:16: this is not well-formed XML"
            })
    void aMistakeIsNamedWithItsPlace(String sound, String faulty, String message) {
        refuses(SOUND.replace(sound, faulty), message);
    }

    @Test
    void aFailedRunNamesTheElement() {
        String sbml = model(parameters("x=1"), list("Rules", rule("rate", "x", "(ln (minus x 2))")));
        assertThatThrownBy(() -> valueAt(1, "x", sbml))
                .isInstanceOf(ModelFailureException.class)
                .hasMessageStartingWith("m.xml:4, rateRule x: ");
    }

    @Test
    void whatChangesNoValueDrawsAWarning() {
        String sbml = SOUND.replace(
                        "level='3'",
                        "xmlns:l='http://www.sbml.org/sbml/level3/version1/layout/version1' l:required='false' level='3'")
                .replace(
                        "</model>",
                        "<l:listOfLayouts/>" + list("Constraints", holding("constraint", "(gt A 0)")) + "</model>");
        assertThat(compile(sbml).withValue("z", 2).warnings())
                .extracting(Warning::code)
                .containsExactly("sbml-package", "sbml-constraint");
    }

    @Test
    void noEntityIsRead(@TempDir Path folder) throws IOException {
        Path other = Files.writeString(folder.resolve("other.txt"), "k");
        refuses(
                "<!DOCTYPE sbml [<!ENTITY e SYSTEM '" + other.toUri() + "'>]>" + SOUND.replace("<ci>k<", "<ci>&e;<"),
                "DOCTYPE");
    }

    @Test
    void namesStayComments() {
        Model model = compile(SOUND.replace("id='k'", "id='k' name='rate&#10;parameter extra = 1 #@from elsewhere'"));
        assertThat(model.parameters()).isEmpty();
        assertThat(model.text()).contains("# rate parameter extra").doesNotContain("#@from elsewhere");
    }

    @Test
    void depthAndGrowthAreLimited() {
        Function<String, String> defining =
                formula -> model(parameters("y"), list("Rules", rule("assignment", "y", formula)));
        assertThat(valueAt(0, "y", defining.apply("(plus ".repeat(480) + "1" + " 1)".repeat(480))))
                .isEqualTo(481);
        refuses(defining.apply("(abs ".repeat(600) + "1" + ")".repeat(600)), "more than 500 elements");
        refuses(defining.apply("(rem ".repeat(60) + "1" + " 2)".repeat(60)), "too large");
    }

    @Test
    void damagedFilesAreReadOrRefused() {
        List<String> tokens = Pattern.compile("<[^>]*>|[^<]+")
                .matcher(SOUND)
                .results()
                .map(found -> found.group())
                .toList();
        List<String> words = List.of("A,B,V,k,y,z,R,f1,x,t,0,-1,NaN,INF,1e999,,true,rateRule,minus,power".split(","));
        List<int[]> spots = Pattern.compile("(?<=['>])\\w+(?=['<])|(?<=<)\\w+(?=/>)")
                .matcher(SOUND)
                .results()
                .map(found -> new int[] {found.start(), found.end()})
                .toList();
        Random random = new Random(17);
        int read = 0;
        for (int trial = 0; trial < 1500; trial++) {
            List<String> shuffled = new ArrayList<>(tokens);
            int from = random.nextInt(tokens.size() - 8);
            shuffled.subList(from, from + random.nextInt(8)).clear();
            int[] spot = spots.get(random.nextInt(spots.size()));
            String damaged = trial % 3 == 0
                    ? String.join("", shuffled)
                    : SOUND.substring(0, spot[0]) + words.get(random.nextInt(words.size())) + SOUND.substring(spot[1]);
            try {
                compile(damaged);
                read++;
            } catch (InputException refusal) {
                assertThat(refusal.getMessage()).as(damaged).matches("(?s)m\\.xml:\\d+\\b.*");
            }
        }
        assertThat(read).isBetween(100, 1400);
    }
}
