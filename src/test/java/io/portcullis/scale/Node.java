package io.portcullis.scale;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.portcullis.testing.NodeProcess;
import io.portcullis.testing.Ports;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A node in a process of its own, started by the shipped launcher with a heap of 256 MiB. */
final class Node {
  static final String READY = "Portcullis is ready";

  private static final String ADMIN_TOKEN = UUID.randomUUID().toString();
  private static final int PATIENCE_MILLIS = 30_000;

  final int port = Ports.free();

  private final int adminPort = Ports.free();
  private final JsonObject config;
  private final Path configFile;
  private final NodeProcess process;

  private record Reply(int status, String body) {}

  Node(Path folder, JsonObject settings, List<String> prefix) throws IOException {
    config =
        settings
            .put("listen", JsonObject.of("port", port))
            .put("admin", JsonObject.of("port", adminPort, "token", ADMIN_TOKEN));
    configFile = Files.writeString(folder.resolve(port + ".json"), config.encode());
    List<String> command = new ArrayList<>(prefix);
    command.add(System.getProperty("scale.launcher"));
    command.addAll(List.of("serve", "--config", configFile.toString()));
    // Netty's direct memory shows in none of the JVM's other accounts.
    String flags =
        "-Xmx256m -XX:NativeMemoryTracking=summary "
            + System.getenv().getOrDefault("JAVA_OPTS", "");
    process = NodeProcess.startCommand(folder, Map.of("JAVA_OPTS", flags), command);
  }

  @CanIgnoreReturnValue
  Node awaitOutput(String text) {
    process.awaitOutput(text);
    return this;
  }

  String output() {
    return process.output();
  }

  /** Changes a key in the config file, which the node then reloads. */
  void reconfigure(String key, Object value) throws IOException {
    Path draft = configFile.resolveSibling(port + ".draft");
    Files.writeString(draft, config.put(key, value).encode());
    Files.move(draft, configFile, StandardCopyOption.ATOMIC_MOVE);
  }

  int statusOf(String path, Map<String, String> headers) throws IOException {
    return call("GET", port, path, headers).status();
  }

  /** The body of an admin call, which must answer 200. */
  @CanIgnoreReturnValue
  String admin(String method, String path) throws IOException {
    Reply reply = call(method, adminPort, path, Map.of("Authorization", "Bearer " + ADMIN_TOKEN));
    assertThat(reply.status()).as("%s %s: %s", method, path, reply.body()).isEqualTo(200);
    return reply.body();
  }

  boolean isReady() throws IOException {
    return call("GET", adminPort, "/health/ready", Map.of()).status() == 200;
  }

  /** The sum of the series that start with a text, after {@code portcullis_}. */
  long metric(String start) throws IOException {
    return admin("GET", "/metrics")
        .lines()
        .filter(line -> line.startsWith("portcullis_" + start))
        .map(line -> Double.valueOf(line.substring(line.lastIndexOf(' ') + 1)))
        .reduce(Double::sum)
        .orElseThrow(() -> new IOException("there is no metric " + start))
        .longValue();
  }

  /** What is reachable after a full collection. */
  double liveHeapMiB() throws IOException {
    return diagnose("GC.class_histogram", "Total +\\d+ +(\\d+)") / 1024.0 / 1024;
  }

  double directMiB() throws IOException {
    return diagnose("VM.native_memory", "Other \\(reserved=\\d+KB, committed=(\\d+)KB") / 1024.0;
  }

  /** Gives the lease up, so that no write waits for it. */
  void stop() {
    process.terminate();
  }

  void kill() {
    process.kill();
  }

  private long diagnose(String command, String figure) throws IOException {
    String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
    Process run = new ProcessBuilder(jcmd, "" + process.pid(), command).start();
    try (InputStream output = run.getInputStream()) {
      String text = new String(output.readAllBytes(), UTF_8);
      Matcher found = Pattern.compile(figure).matcher(text);
      assertThat(found.find()).as("%s in:%n%s", figure, text).isTrue();
      return Long.parseLong(found.group(1));
    }
  }

  /** This client blocks on a kept connection, so it adds no change of threads to a timed call. */
  private static Reply call(String method, int to, String path, Map<String, String> headers)
      throws IOException {
    URL url = URI.create("http://127.0.0.1:" + to + path).toURL();
    HttpURLConnection call = (HttpURLConnection) url.openConnection(Proxy.NO_PROXY);
    call.setRequestMethod(method);
    call.setReadTimeout(PATIENCE_MILLIS);
    headers.forEach(call::setRequestProperty);
    int status = call.getResponseCode();
    try (InputStream body = status < 400 ? call.getInputStream() : call.getErrorStream()) {
      return new Reply(status, new String(body.readAllBytes(), UTF_8));
    }
  }
}
