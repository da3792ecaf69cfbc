package io.portcullis.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.portcullis.cache.RedisEntryTarget;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Jazzer's way in to the targets, for {@code scripts/fuzz}. */
public final class Fuzzing {
  static final Map<String, Supplier<FuzzTarget>> TARGETS =
      Map.of(
          "paths", PathTarget::new,
          "permissions", PermissionTarget::new,
          "routes", RoutePatternTarget::new,
          "requirements", RequirementTarget::new,
          "config", ConfigTarget::new,
          "policy", PolicyTarget::new,
          "redis", RedisEntryTarget::new,
          "csv", CsvTarget::new);

  private static FuzzTarget target;

  private Fuzzing() {}

  /** Writes the seeds and the dictionary. The arguments are a target and a folder. */
  public static void main(String[] args) throws IOException {
    fuzzerInitialize(args);
    Path corpus = Files.createDirectories(Path.of(args[1], "corpus"));
    List<byte[]> seeds = target.seeds();
    for (int i = 0; i < seeds.size(); i++) {
      Files.write(corpus.resolve("seed-" + i), seeds.get(i));
    }
    HexFormat escapes = HexFormat.of().withPrefix("\\x");
    Files.write(
        Path.of(args[1], "dictionary"),
        target.words().stream()
            .filter(word -> !word.isEmpty())
            .map(word -> '"' + escapes.formatHex(word.getBytes(UTF_8)) + '"')
            .toList());
  }

  /** Tries the seeds once, so that the time limit for one input leaves out loading classes. */
  public static void fuzzerInitialize(String[] args) throws IOException {
    target = TARGETS.get(args[0]).get();
    for (byte[] seed : target.seeds()) {
      target.accepts(seed);
    }
  }

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    target.accepts(input);
  }
}
