package io.earshot.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** The dependency rules. They are checked here because this module sees all the others. */
class ArchitectureTest {
  private static final long MAX_CLASSES_IN_PACKAGE = 21;
  private static final String[] ENGINE = {
    "io.earshot.audio..",
    "io.earshot.language..",
    "io.earshot.speech..",
    "io.earshot.search..",
    "io.earshot.detectors..",
    "io.earshot.training..",
    "io.earshot.research.."
  };
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.earshot");

  @Test
  void dependenciesPointFromServicesToEngineAndSchemas() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("engine")
        .definedBy(ENGINE)
        .layer("schemas")
        .definedBy("io.earshot.schemas..")
        .layer("services")
        .definedBy(
            "io.earshot.kafka..",
            "io.earshot.net..",
            "io.earshot.models..",
            "io.earshot.archive..",
            "io.earshot.catalog..",
            "io.earshot.alerts..",
            "io.earshot.server..",
            "io.earshot.client..",
            "io.earshot.pipeline..",
            "io.earshot.ingest..",
            "io.earshot.query..",
            "io.earshot.cli..")
        .whereLayer("engine")
        .mayNotAccessAnyLayer()
        .whereLayer("schemas")
        .mayNotAccessAnyLayer()
        .ensureAllClassesAreContainedInArchitecture()
        .check(CLASSES);
  }

  @Test
  void theEngineKnowsNeitherKafkaNorHttp() {
    noClasses()
        .that()
        .resideInAnyPackage(ENGINE)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "kafka..",
            "org.apache.kafka..",
            "org.apache.avro..",
            "io.javalin..",
            "org.eclipse.jetty..",
            "okhttp3..",
            "com.sun.net.httpserver..")
        .check(CLASSES);
  }

  @Test
  void okHttpIsTheOnlyHttpClient() {
    noClasses()
        .that()
        .resideOutsideOfPackage("io.earshot.loadtests..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("java.net.http..")
        .orShould()
        .dependOnClassesThat()
        .areAssignableTo(java.net.URLConnection.class)
        .check(CLASSES);
  }

  @Test
  void onlyTheAudioModuleTouchesFfmpeg() {
    noClasses()
        .that()
        .resideOutsideOfPackage("io.earshot.audio..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.bytedeco..")
        .check(CLASSES);
  }

  @Test
  void modulesFormNoCycles() {
    slices().matching("io.earshot.(*)..").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void packagesFormNoCycles() {
    slices().matching("io.earshot.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void onlyTheCommandLineDependsOnResearchAndTraining() {
    noClasses()
        .that()
        .resideOutsideOfPackages(
            "io.earshot.cli..", "io.earshot.research..", "io.earshot.training..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.earshot.research..", "io.earshot.training..")
        .check(CLASSES);
  }

  @Test
  void noPackageIsTooLargeToSurveyAndNoNameIsUsedTwice() {
    List<JavaClass> own =
        CLASSES.stream()
            .filter(each -> each.isTopLevelClass() && !each.getSimpleName().equals("package-info"))
            .toList();

    assertThat(
            own.stream()
                .filter(each -> !each.getPackageName().equals("io.earshot.schemas"))
                .collect(Collectors.groupingBy(JavaClass::getPackageName, Collectors.counting())))
        .allSatisfy(
            (name, count) ->
                assertThat(count).as(name).isLessThanOrEqualTo(MAX_CLASSES_IN_PACKAGE));
    assertThat(own).extracting(JavaClass::getSimpleName).doesNotHaveDuplicates();
  }

  @Test
  void partitionsAreNamedByTheClusterSoThatTheyGetItsPrefix() {
    noClasses()
        .that()
        .resideOutsideOfPackage("io.earshot.loadtests..")
        .and()
        .doNotHaveSimpleName("Cluster")
        .should()
        .callConstructor("org.apache.kafka.common.TopicPartition", "java.lang.String", "int")
        .check(CLASSES);
  }
}
