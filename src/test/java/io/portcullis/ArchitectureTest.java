package io.portcullis;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The packages of docs/architecture.md, and what each may use. */
class ArchitectureTest {
  private static final String ROOT = "io.portcullis.";
  private static final Path SOURCES = Path.of("src/main/java");

  /** Any package above the model may use these. */
  private static final String FOUNDATION = "policy failure json condition format";

  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(ArchitectureTest::isProduct)
          .importPackages("io.portcullis");

  private static boolean isProduct(com.tngtech.archunit.core.importer.Location location) {
    String name =
        location.asURI().toString().replaceFirst(".*/(io/portcullis/[^$.]*).*", "$1.java");
    return Files.exists(SOURCES.resolve(name));
  }

  @Test
  void packagesFormNoCycle() {
    slices().matching("io.portcullis.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  @ParameterizedTest
  @CsvSource({
    "config, ''",
    "routing, config",
    "embedded, config",
    "listener, config gate",
    "store, config",
    "cache, config engine store",
    "cluster, config cache store",
    "identity, config cache store",
    "gate, config engine store cache identity routing",
    "suite, config engine identity routing gate",
    "delegation, config engine store gate",
    "transfer, config engine store",
    "audit, config engine store routing gate",
    "proxy, config engine identity routing gate listener"
  })
  void aPackageUsesOnlyThoseBeneathIt(String name, String beneath) {
    assertThat(packagesUsedBy(name)).isSubsetOf((FOUNDATION + " " + beneath).split(" ", -1));
  }

  @ParameterizedTest
  @CsvSource({
    "store.postgres, ''",
    "store.edit, store store.postgres",
    "store.listing, store store.postgres",
    "store.trail, store",
    "admin.call, ''",
    "admin.authzen, admin.call",
    "admin.entries, admin.call",
    "admin.trail, admin.call",
    "cli.terminal, ''",
    "cli.client, cli.terminal",
    "cli.audit, cli.terminal cli.client",
    "cli.entries, cli.terminal cli.client",
    "cli.imports, cli.terminal cli.client"
  })
  void aPartUsesOnlyTheSharedPartsOfItsPackage(String part, String shared) {
    String whole = topOf(part);
    assertThat(usedBy(part::equals).filter(used -> topOf(used).equals(whole)))
        .isSubsetOf((part + " " + shared).split(" ", -1));
  }

  @Test
  void onlyTheStoreSpeaksToItsDatabase() {
    noClasses()
        .that()
        .resideOutsideOfPackage(ROOT + "store..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.vertx.sqlclient..", "io.vertx.pgclient..")
        .check(PRODUCT);
  }

  @Test
  void theModelAndTheEngineStandAlone() {
    assertThat(packagesUsedBy("policy")).isEmpty();
    assertThat(packagesUsedBy("engine")).containsExactly("policy");
    noClasses()
        .that()
        .resideInAnyPackage(ROOT + "policy", ROOT + "engine")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "io.vertx..", "io.netty..", "dev.cel..", "java.nio.file..", "java.net..", "org.slf4j..")
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .orShould()
        .callMethod(Instant.class, "now")
        .check(PRODUCT);
  }

  @Test
  void theAdminApiDoesNotUseTheProxy() {
    assertThat(packagesUsedBy("admin")).contains("gate").doesNotContain("proxy", "node", "cli");
  }

  @Test
  void onlyTheCommandLineNeedsItsOptionalLibraries() {
    noClasses()
        .that()
        .resideOutsideOfPackage(ROOT + "cli..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("picocli..", "ch.qos.logback..")
        .check(PRODUCT);
  }

  @Test
  void everyPackageIsNullMarked() {
    assertThat(PRODUCT.stream().map(JavaClass::getPackage).distinct())
        .allMatch(it -> it.isAnnotatedWith(NullMarked.class));
  }

  private static Set<String> packagesUsedBy(String top) {
    return usedBy(name -> topOf(name).equals(top))
        .map(ArchitectureTest::topOf)
        .filter(used -> !used.equals(top))
        .collect(toSet());
  }

  private static Stream<String> usedBy(Predicate<String> users) {
    return PRODUCT.stream()
        .filter(type -> users.test(packageOf(type)))
        .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
        .map(dependency -> packageOf(dependency.getTargetClass()))
        .filter(used -> !used.isEmpty());
  }

  private static String packageOf(JavaClass type) {
    String name = type.getPackageName();
    return name.startsWith(ROOT) ? name.substring(ROOT.length()) : "";
  }

  private static String topOf(String name) {
    return name.split("\\.", -1)[0];
  }
}
