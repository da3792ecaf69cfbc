package io.portcullis.config;

import static io.portcullis.policy.Text.quote;

import io.portcullis.config.RedisConfig.Mode;
import io.portcullis.json.Document;
import io.portcullis.json.Node;
import io.portcullis.policy.InvalidValueException;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the {@code redis} section. No problem quotes a URL, since it may hold a password. */
final class RedisReader {
  private static final Duration LEAST_TIMEOUT = Duration.ofMillis(10);
  private static final Duration MOST_TIMEOUT = Duration.ofSeconds(5);
  private static final int MOST_PORT = 65_535;

  private RedisReader() {}

  /** Returns null if the section is absent. This blocks, to check the CA file. */
  static @Nullable RedisConfig read(Node node, Path baseDir) {
    if (node.isAbsent()) {
      return null;
    }
    node.withKeys("url", "urls", "mode", "master", "password", "caFile", "timeout");
    String master = node.get("master").text();
    Mode mode =
        node.get("mode").text(RedisReader::mode, master == null ? Mode.STANDALONE : Mode.SENTINEL);
    RedisConfig config =
        new RedisConfig(
            mode,
            urls(node),
            master,
            node.get("password").text(Secret::new),
            node.get("caFile").text(name -> caFile(baseDir, name)),
            Durations.read(
                node.get("timeout"), LEAST_TIMEOUT, MOST_TIMEOUT, RedisConfig.DEFAULT_TIMEOUT));
    checkMode(node, config);
    checkTls(node, config);
    return config;
  }

  private static Mode mode(String text) {
    return switch (text) {
      case "standalone" -> Mode.STANDALONE;
      case "sentinel" -> Mode.SENTINEL;
      case "cluster" -> Mode.CLUSTER;
      default ->
          throw new InvalidValueException(
              "unknown mode " + quote(text) + "; the modes are standalone, sentinel, cluster");
    };
  }

  private static List<Secret> urls(Node node) {
    Node one = node.get("url");
    Node many = node.get("urls");
    if (node.isObject() && one.isAbsent() == many.isAbsent()) {
      node.problem("exactly one of \"url\" and \"urls\" is needed");
    } else if (many.isList() && many.items().isEmpty()) {
      many.problem("at least one URL is needed");
    }
    Secret url = one.text(RedisReader::url);
    return url == null ? many.texts(RedisReader::url) : List.of(url);
  }

  private static Secret url(String text) {
    if (!isRedisUrl(text)) {
      throw new InvalidValueException(
          "this is not a Redis URL; write redis://[[user]:password@]host[:port][/database], or"
              + " rediss:// for TLS, and percent-encode the password or put it in \"password\"");
    }
    PercentEscapes.decode(text, why -> new InvalidValueException("the Redis URL " + why));
    return new Secret(text);
  }

  private static boolean isRedisUrl(String text) {
    try {
      URI uri = new URI(text);
      return ("redis".equals(uri.getScheme()) || "rediss".equals(uri.getScheme()))
          && uri.getHost() != null
          && uri.getPort() != 0
          && uri.getPort() <= MOST_PORT
          && uri.getRawPath().matches("(/[0-9]{0,5})?")
          && uri.getRawQuery() == null
          && uri.getRawFragment() == null;
    } catch (URISyntaxException e) {
      return false;
    }
  }

  private static Path caFile(Path baseDir, String name) {
    try {
      Path file = baseDir.resolve(name);
      InputStream pem = new ByteArrayInputStream(Document.bytesOf(file));
      if (CertificateFactory.getInstance("X.509").generateCertificates(pem).isEmpty()) {
        throw new CertificateException("the file is empty");
      }
      return file;
    } catch (CertificateException | InvalidPathException e) {
      throw new InvalidValueException(quote(name) + " is not a file of PEM certificates");
    }
  }

  private static void checkMode(Node node, RedisConfig config) {
    if (config.mode() == Mode.SENTINEL && config.master() == null) {
      node.problem("\"master\" is missing: the name under which the sentinels know the master");
    } else if (config.mode() != Mode.SENTINEL && config.master() != null) {
      node.get("master").problem("\"master\" is only for the mode \"sentinel\"");
    } else if (config.mode() == Mode.STANDALONE && config.urls().size() > 1) {
      node.get("urls").problem("several URLs need the mode \"sentinel\" or \"cluster\"");
    }
  }

  private static void checkTls(Node node, RedisConfig config) {
    if (config.usesTls() && !config.urls().stream().allMatch(RedisConfig::isTls)) {
      node.get("urls").problem("redis:// and rediss:// cannot be mixed");
    } else if (config.caFile() != null && !config.urls().isEmpty() && !config.usesTls()) {
      node.get("caFile").problem("\"caFile\" needs a rediss:// URL; redis:// is not encrypted");
    }
  }
}
