package io.portcullis.reserved;

import static io.portcullis.testing.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.portcullis.testing.Ports;
import io.portcullis.testing.RawHttp;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** A real front proxy on loopback, running a shipped snippet with only its ports changed. */
record FrontProxy(Process process, int port) implements AutoCloseable {
  private static final String NGINX_MAIN =
      """
      daemon off; master_process off; pid nginx.pid;
      events {}
      http {
        access_log off;
        client_body_temp_path body; proxy_temp_path proxy; fastcgi_temp_path fastcgi;
        uwsgi_temp_path uwsgi; scgi_temp_path scgi;
        %s
      }
      """;
  private static final String CADDY_MAIN = "{\n\tadmin off\n\tauto_https off\n}\n%s";

  /** Skips the test if the program is not installed. */
  static FrontProxy start(String program, Path folder, int gateway, int application)
      throws IOException {
    Optional<Path> installed =
        Stream.of((System.getenv("PATH") + ":/usr/sbin").split(File.pathSeparator, -1))
            .map(directory -> Path.of(directory, program))
            .filter(Files::isExecutable)
            .findFirst();
    assumeTrue(installed.isPresent(), program + " is not installed, so its snippet is not tested");
    int port = Ports.free();
    String path = installed.orElseThrow().toString();
    Snippets snippets = new Snippets(folder, port, gateway, application);
    ProcessBuilder builder =
        switch (program) {
          case "nginx" -> {
            String config = snippets.write("nginx.conf", NGINX_MAIN);
            yield new ProcessBuilder(path, "-p", folder + "/", "-e", "stderr", "-c", config);
          }
          case "caddy" ->
              new ProcessBuilder(path, "run", "--config", snippets.write("Caddyfile", CADDY_MAIN));
          case "traefik" ->
              new ProcessBuilder(
                  path,
                  "--global.checkNewVersion=false",
                  "--global.sendAnonymousUsage=false",
                  "--entryPoints.web.address=127.0.0.1:" + port,
                  "--providers.file.filename=" + snippets.write("traefik-dynamic.yaml", "%s"));
          default -> throw new IllegalArgumentException("there is no snippet for " + program);
        };
    builder.environment().put("XDG_DATA_HOME", folder.toString());
    builder.environment().put("XDG_CONFIG_HOME", folder.toString());
    Path log = folder.resolve("log");
    FrontProxy proxy =
        new FrontProxy(
            builder.redirectErrorStream(true).redirectOutput(log.toFile()).start(), port);
    try {
      eventually(() -> assertThat(proxy.isRouting()).as(Files.readString(log)).isTrue());
    } catch (RuntimeException e) {
      proxy.close();
      throw e;
    }
    return proxy;
  }

  /** Traefik listens before it has read its routes, and answers 404 until then. */
  private boolean isRouting() {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      return socket.isConnected() && RawHttp.get(port, "/").status() != 404;
    } catch (IOException notYet) {
      return false;
    }
  }

  private record Snippets(Path folder, int port, int gateway, int application) {
    String write(String name, String frame) throws IOException {
      String snippet =
          Files.readString(Path.of("conf/forward-auth", name))
              .replaceAll(":8000\\b", ":" + port)
              .replaceAll(":8080\\b", ":" + gateway)
              .replaceAll(":9000\\b", ":" + application);
      return Files.writeString(folder.resolve(name), frame.formatted(snippet)).toString();
    }
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
