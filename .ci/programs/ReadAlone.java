// Depends on costate-data
import java.nio.file.Path;
import org.costate.core.Dataset;
import org.costate.data.DataFiles;

/** Splits a file into its three houses, with no model. */
public class ReadAlone {
    public static void main(String[] arguments) {
        Dataset street = DataFiles.read(Path.of(arguments[0], "street/street.csv"));
        assert street.groupedBy("house").experiments().size() == 3;
    }
}
