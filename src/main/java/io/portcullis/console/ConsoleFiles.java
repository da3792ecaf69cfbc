package io.portcullis.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The console's files, each read from the class path when it is first asked for. */
final class ConsoleFiles {
  static final String PAGE = "index.html";

  /** A file, ready to send. */
  record File(String type, Buffer content, String etag) {}

  /** No dot segment or escape fits, and nor do the classes that lie beside the files. */
  private static final Pattern NAME = Pattern.compile("(?:[a-z-]+/)?[a-z-]+\\.(html|js|css|svg)");

  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html; charset=utf-8",
          "js", "text/javascript; charset=utf-8",
          "css", "text/css; charset=utf-8",
          "svg", "image/svg+xml");

  static final String PREACT_VERSION = "10.26.4";
  private static final String PREACT = "META-INF/resources/webjars/preact/" + PREACT_VERSION + "/";
  private static final Map<String, String> LIBRARY =
      Map.of(
          "vendor/preact.js", PREACT + "dist/preact.module.js",
          "vendor/hooks.js", PREACT + "hooks/dist/hooks.module.js");

  private final Vertx vertx;
  private final ClassLoader classPath;

  /** Holds only files that exist, which bounds it. */
  private final Map<String, File> loaded = new ConcurrentHashMap<>();

  ConsoleFiles(Vertx vertx, ClassLoader classPath) {
    this.vertx = vertx;
    this.classPath = classPath;
  }

  Future<Optional<File>> find(String name) {
    File known = loaded.get(name);
    Matcher parts = NAME.matcher(name);
    if (known != null || !parts.matches()) {
      return Future.succeededFuture(Optional.ofNullable(known));
    }
    return vertx.executeBlocking(
        () -> load(name, requireNonNull(TYPES.get(parts.group(1)))), false);
  }

  /** The view library is an optional dependency, which a program that embeds a node may lack. */
  Future<Boolean> hasLibrary() {
    return find("vendor/preact.js").map(Optional::isPresent);
  }

  private Optional<File> load(String name, String type) throws IOException {
    String resource = LIBRARY.getOrDefault(name, "io/portcullis/console/" + name);
    try (InputStream in = classPath.getResourceAsStream(resource)) {
      if (in == null) {
        return Optional.empty();
      }
      String text = new String(in.readAllBytes(), UTF_8);
      byte[] bytes = (LIBRARY.containsKey(name) ? forBrowsers(text) : text).getBytes(UTF_8);
      File file = new File(type, Buffer.buffer(bytes), etagOf(bytes));
      loaded.put(name, file);
      return Optional.of(file);
    }
  }

  /** A bare import needs an import map, which is an inline script. Source maps are not served. */
  private static String forBrowsers(String module) {
    return module
        .replace("from\"preact\"", "from\"./preact.js\"")
        .replaceFirst("//# sourceMappingURL=.*", "");
  }

  private static String etagOf(byte[] bytes) {
    return "\"" + UUID.nameUUIDFromBytes(bytes) + "\"";
  }
}
