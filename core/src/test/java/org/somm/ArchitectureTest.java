package org.somm;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.GeneralCodingRules.NO_CLASSES_SHOULD_ACCESS_STANDARD_STREAMS;
import static com.tngtech.archunit.library.GeneralCodingRules.NO_CLASSES_SHOULD_USE_JAVA_UTIL_LOGGING;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  static final JavaClasses CORE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.somm");

  @Test
  void packagesPointOneWay() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("root")
        .definedBy("org.somm")
        .layer("linalg")
        .definedBy("org.somm.linalg..")
        .optionalLayer("cone")
        .definedBy("org.somm.cone..")
        .layer("problem")
        .definedBy("org.somm.problem..")
        .layer("solver")
        .definedBy("org.somm.solver..")
        .optionalLayer("model")
        .definedBy("org.somm.model..")
        .optionalLayer("io")
        .definedBy("org.somm.io..")
        .optionalLayer("applications")
        .definedBy("org.somm.applications..")
        .whereLayer("root")
        .mayNotAccessAnyLayer()
        .whereLayer("linalg")
        .mayOnlyAccessLayers("root")
        .whereLayer("cone")
        .mayOnlyAccessLayers("root", "linalg")
        .whereLayer("problem")
        .mayOnlyAccessLayers("root", "linalg", "cone")
        .whereLayer("solver")
        .mayOnlyAccessLayers("root", "linalg", "cone", "problem")
        .whereLayer("model")
        .mayOnlyAccessLayers("root", "linalg", "cone", "problem")
        .whereLayer("io")
        .mayOnlyAccessLayers("root", "linalg", "cone", "problem", "model")
        .ensureAllClassesAreContainedInArchitecture()
        .check(CORE);
  }

  @Test
  void theMethodsMeetOnlyInTheCourse() {
    slices()
        .matching("org.somm.solver.(*)..")
        .that(
            DescribedPredicate.describe(
                "are methods",
                slice -> Set.of("multiplier", "admm", "interior").contains(slice.getNamePart(1))))
        .should()
        .notDependOnEachOther()
        .check(CORE);
    slices().matching("org.somm.solver.(*)..").should().beFreeOfCycles().check(CORE);
  }

  @Test
  void onlyTheBackEndCallsNetlib() {
    noClasses()
        .that()
        .resideOutsideOfPackage("org.somm.linalg.dense")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("dev.ludovic.netlib..", "org.netlib..")
        .check(CORE);
  }

  @Test
  void theLibraryNeverPrints() {
    NO_CLASSES_SHOULD_ACCESS_STANDARD_STREAMS.check(CORE);
    NO_CLASSES_SHOULD_USE_JAVA_UTIL_LOGGING.check(CORE);
  }

  @Test
  void theLibraryNeverExits() {
    noClasses()
        .should()
        .callMethod(System.class, "exit", int.class)
        .orShould()
        .callMethod(Runtime.class, "exit", int.class)
        .orShould()
        .callMethod(Runtime.class, "halt", int.class)
        .check(CORE);
  }
}
