package io.earshot.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

/** The dependency rules. They are checked here because this module sees all the others. */
class ArchitectureTest {
  private static final String[] ENGINE = {
    "io.earshot.audio..",
    "io.earshot.speech..",
    "io.earshot.search..",
    "io.earshot.detectors..",
    "io.earshot.training.."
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
            "java.net.http..",
            "com.sun.net.httpserver..")
        .orShould()
        .dependOnClassesThat()
        .areAssignableTo(java.net.URLConnection.class)
        .check(CLASSES);
  }

  @Test
  void onlyTheAudioModuleTouchesFfmpeg() {
    noClasses()
        .that()
        .resideOutsideOfPackage("io.earshot.audio")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.bytedeco..")
        .check(CLASSES);
  }

  @Test
  void modulesFormNoCycles() {
    slices().matching("io.earshot.(*)..").should().beFreeOfCycles().check(CLASSES);
  }
}
