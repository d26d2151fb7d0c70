package org.costate.data.internal.cells;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The words that dates hold, in lower case: months, weekdays and zones. The names are listed here, since the JDK's
 * locale data is slow to load, changes between releases, and is left out of small runtimes.
 */
final class DateWords {
    /** What {@link #month} and {@link #weekday} return for a word that begins the names of several. */
    static final int SEVERAL = -1;

    /** One language a line, without accents. Slavic languages name a date's month in the genitive. */
    private static final String MONTH_NAMES = """
            january february march april may june july august september october november december
            januar februar marz april mai juni juli august september oktober november dezember
            janner feber maerz april mai juni juli august september oktober november dezember
            janvier fevrier mars avril mai juin juillet aout septembre octobre novembre decembre
            enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre
            gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre
            janeiro fevereiro marco abril maio junho julho agosto setembro outubro novembro dezembro
            januari februari maart april mei juni juli augustus september oktober november december
            januari februari marts april maj juni juli augusti september oktober november desember
            jan feb mrz apr may jun jul aug sep oct nov dec
            jan feb mrt apr may cvn cvc aug sep oct nov dec
            jan feb mar apr may jun jul aug sep oct nov dec
            tammikuuta helmikuuta maaliskuuta huhtikuuta toukokuuta kesakuuta heinakuuta elokuuta syyskuuta \
            lokakuuta marraskuuta joulukuuta
            stycznia lutego marca kwietnia maja czerwca lipca sierpnia wrzesnia pazdziernika listopada grudnia
            styczen luty marzec kwiecien maj czerwiec lipiec sierpien wrzesien pazdziernik listopad grudzien
            ledna unora brezna dubna kvetna cervna cervence srpna zari rijna listopadu prosince
            januar februar marcius aprilis majus junius julius augusztus szeptember oktober november december
            ianuarie februarie martie aprilie mai iunie iulie august septembrie octombrie noiembrie decembrie
            января февраля марта апреля мая июня июля августа сентября октября ноября декабря
            январь февраль март апрель май июнь июль август сентябрь октябрь ноябрь декабрь
            """;

    private static final String WEEKDAY_NAMES = """
            monday tuesday wednesday thursday friday saturday sunday
            montag dienstag mittwoch donnerstag freitag samstag sonntag
            lundi mardi mercredi jeudi vendredi samedi dimanche
            lunes martes miercoles jueves viernes sabado domingo
            lunedi martedi mercoledi giovedi venerdi sabato domenica
            segunda terca quarta quinta sexta sabado domingo
            maandag dinsdag woensdag donderdag vrijdag zaterdag zondag
            mandag tisdag onsdag torsdag fredag lordag sondag
            mandag tirsdag onsdag torsdag fredag lørdag søndag
            poniedziałek wtorek sroda czwartek piatek sobota niedziela
            """;

    private static final Map<String, Integer> MONTHS = beginnings(MONTH_NAMES, 3);
    private static final Map<String, Integer> WEEKDAYS = beginnings(WEEKDAY_NAMES, 2);

    /** The words between the parts, as in "28 de enero de 2024" or "um 8:30 Uhr". */
    private static final Set<String> FILLERS = Set.of(
            "de", "del", "of", "at", "um", "uhr", "à", "às", "alle", "om", "kl", "klo", "den", "feira", "r", "г");

    /** Names such as CST and IST, which mean different things in different places, are left out. */
    private static final List<List<String>> ZONES_FROM_MINUS_EIGHT = List.of(
            List.of("pst"),
            List.of("pdt", "mst"),
            List.of("mdt"),
            List.of("est", "cdt"),
            List.of("edt"),
            List.of(),
            List.of(),
            List.of(),
            List.of("z", "utc", "gmt", "wet"),
            List.of("cet", "mez", "west", "bst"),
            List.of("cest", "mesz", "eet"),
            List.of("eest"));

    private DateWords() {}

    /** Maps each name, and each way to cut it short, to its number from 1. A whole name wins over a beginning. */
    private static Map<String, Integer> beginnings(String table, int shortest) {
        Map<String, Integer> numbers = new HashMap<>();
        Map<String, Integer> whole = new HashMap<>();
        for (String line : table.lines().toList()) {
            String[] names = line.split(" ", -1);
            for (int i = 0; i < names.length; i++) {
                String name = withoutAccents(names[i]);
                whole.put(name, i + 1);
                for (int length = shortest; length < name.length(); length++) {
                    Integer earlier = numbers.put(name.substring(0, length), i + 1);
                    if (earlier != null && earlier != i + 1) {
                        numbers.put(name.substring(0, length), SEVERAL);
                    }
                }
            }
        }
        numbers.putAll(whole);
        return numbers;
    }

    private static String withoutAccents(String word) {
        for (int i = 0; i < word.length(); i++) {
            if (word.charAt(i) > 'z') {
                return Normalizer.normalize(word, Normalizer.Form.NFD).replaceAll("\\p{M}", "");
            }
        }
        return word;
    }

    /** Returns the month from 1 whose name the word is or begins; else 0 or {@link #SEVERAL}. */
    static int month(String word) {
        return MONTHS.getOrDefault(withoutAccents(word), 0);
    }

    /** Returns the weekday, from 1 for Monday, whose name the word is or begins; else 0 or {@link #SEVERAL}. */
    static int weekday(String word) {
        return WEEKDAYS.getOrDefault(withoutAccents(word), 0);
    }

    static boolean isFiller(String word) {
        return FILLERS.contains(word);
    }

    /** Returns the seconds by which a named zone is ahead of UTC, or {@link DateText#NO_OFFSET}. */
    static int offset(String word) {
        for (int i = 0; i < ZONES_FROM_MINUS_EIGHT.size(); i++) {
            if (ZONES_FROM_MINUS_EIGHT.get(i).contains(word)) {
                return 3600 * (i - 8);
            }
        }
        return DateText.NO_OFFSET;
    }
}
