package org.costate.distribution;

import static com.tngtech.archunit.base.DescribedPredicate.alwaysTrue;
import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.domain.JavaStaticInitializer;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.GeneralCodingRules;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.costate.core.internal.text.Setting;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Maven lets a module see all that its dependencies see. These rules say what it may use. */
class ArchitectureTest {
    private static final String COMMAND = "org.costate.cli..";

    /** The modules that each one may use. */
    private static final Map<String, String> BELOW = Map.ofEntries(
            Map.entry("tape", "tape"),
            Map.entry("core", "tape"),
            Map.entry("language", "tape core"),
            Map.entry("ode", "tape core"),
            Map.entry("estimation", "tape core ode"),
            Map.entry("symbolic", "tape core language ode"),
            Map.entry("data", "core"),
            Map.entry("solvers", "tape core estimation"),
            Map.entry("interval", "tape core estimation solvers"),
            Map.entry("thermal", "tape core estimation symbolic solvers"),
            Map.entry("exchange", "tape core estimation symbolic data solvers"),
            Map.entry("results", "tape core ode estimation symbolic data solvers interval thermal"),
            Map.entry("cli", "tape core estimation symbolic data solvers interval thermal exchange results"));

    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .withImportOption(location -> !location.contains("jmh_generated"))
            .importPackages("org.costate");

    @Test
    void eachModuleUsesOnlyThoseBelowIt() {
        var modules = layeredArchitecture().consideringOnlyDependenciesInLayers();
        for (String name : BELOW.keySet()) {
            modules = modules.optionalLayer(name).definedBy("org.costate." + name + "..");
        }
        for (var module : BELOW.entrySet()) {
            modules = modules.whereLayer(module.getKey())
                    .mayOnlyAccessLayers(module.getValue().split(" "));
        }
        modules.ensureAllClassesAreContainedInArchitecture().check(PRODUCT);
    }

    /** A library module's public package is a facade: it calls its internals, and they use its types. */
    @Test
    void noOtherPackagesFormACycle() {
        slices().matching("org.costate.(**)")
                .should()
                .beFreeOfCycles()
                .ignoreDependency(describe("in a facade", ArchitectureTest::isInFacade), alwaysTrue())
                .check(PRODUCT);
    }

    @Test
    void noTwoClassesHaveOneName() throws IOException {
        Map<Path, List<Path>> byName = MainSources.outside().stream()
                .filter(source -> !source.endsWith("package-info.java"))
                .collect(Collectors.groupingBy(Path::getFileName));
        assertThat(byName.values().stream().filter(sources -> sources.size() > 1))
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "org.matheclipse.., org.costate.tape.internal.derivative",
        "org.objectweb.asm.., org.costate.tape.internal.bytecode",
        "picocli.., org.costate.cli..",
        "com.fasterxml.jackson.., org.costate.results.internal.json",
        "org.openjdk.jmh.., org.costate.cli.bench.."
    })
    void aLibraryStaysInItsPlace(String library, String place) {
        noClasses()
                .that()
                .resideOutsideOfPackage(place)
                .should()
                .dependOnClassesThat()
                .resideInAPackage(library)
                .check(PRODUCT);
    }

    @Test
    void theCommandDoesNoLinearAlgebra() {
        noClasses()
                .that()
                .resideInAPackage(COMMAND)
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.ejml..")
                .check(PRODUCT);
    }

    @Test
    void theLibraryNeitherPrintsNorExits() {
        noClasses()
                .that()
                .resideOutsideOfPackage(COMMAND)
                .should(GeneralCodingRules.ACCESS_STANDARD_STREAMS)
                .orShould()
                .callMethod(System.class, "exit", int.class)
                .orShould()
                .callMethod(Runtime.class, "halt", int.class)
                .check(PRODUCT);
    }

    @Test
    void theLibrarySetsNoSystemProperty() {
        noClasses()
                .that()
                .resideOutsideOfPackage(COMMAND)
                .should()
                .callMethod(System.class, "setProperty", String.class, String.class)
                .check(PRODUCT);
    }

    @Test
    void onlyTheCommandChoosesTheWordingOfMessages() {
        noClasses()
                .that()
                .resideOutsideOfPackage(COMMAND)
                .should()
                .callMethod(Setting.class, "install", Setting.Wording.class)
                .check(PRODUCT);
    }

    @Test
    void noConstantHoldsTheWordsOfASetting() {
        assertThat(PRODUCT.get(Setting.class).getFieldAccessesToSelf())
                .isNotEmpty()
                .filteredOn(access -> access.getOrigin() instanceof JavaStaticInitializer
                        && access.getOriginOwner().isTopLevelClass()
                        && !access.getOriginOwner().isEquivalentTo(Setting.class))
                .isEmpty();
    }

    @Test
    void noPublicSignatureShowsAnInternalTypeOrAnotherLibrary() {
        assertThat(PRODUCT.stream()
                        .filter(ArchitectureTest::isPromised)
                        .flatMap(type -> type.getMembers().stream())
                        .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC)))
                .isNotEmpty()
                .filteredOn(member -> typesIn(member).anyMatch(type -> !isPromised(type) && !isJava(type)))
                .map(JavaMember::getFullName)
                .isEmpty();
    }

    @Test
    void everyPackageSaysWhatItIsAndIsNullMarked() {
        assertThat(PRODUCT.stream().map(JavaClass::getPackage).distinct())
                .filteredOn(found -> !found.isAnnotatedWith(NullMarked.class))
                .isEmpty();
    }

    private static Stream<JavaClass> typesIn(JavaMember member) {
        return member.getAllInvolvedRawTypes().stream().map(JavaClass::getBaseComponentType);
    }

    private static boolean isPromised(JavaClass type) {
        return type.getModifiers().contains(JavaModifier.PUBLIC)
                && type.getEnclosingClass().map(ArchitectureTest::isPromised).orElse(true)
                && isInFacade(type);
    }

    private static boolean isInFacade(JavaClass type) {
        return type.getPackageName().matches("org\\.costate\\.(?!cli)\\w+");
    }

    private static boolean isJava(JavaClass type) {
        return type.isPrimitive() || type.getPackageName().startsWith("java.");
    }
}
