package io.portcullis.cli.client;

import static io.portcullis.policy.Text.quote;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.portcullis.cli.terminal.Exit;
import io.portcullis.config.Secret;
import io.portcullis.failure.UnavailableException;
import io.portcullis.format.JsonText;
import io.portcullis.json.Document;
import io.portcullis.json.InvalidDocumentException;
import io.portcullis.json.Node;
import io.portcullis.json.Problem;
import io.portcullis.policy.InvalidValueException;
import io.portcullis.policy.Text;
import io.portcullis.routing.Routing;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Writer;
import java.net.ConnectException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.net.ssl.SSLHandshakeException;
import org.jspecify.annotations.Nullable;

/** Calls a node's admin API, and turns its refusals into the failures that {@link Exit} knows. */
public final class AdminClient {
  private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(5);
  private static final Duration ANSWER_TIMEOUT = Duration.ofMinutes(10);

  /** Reads a successful answer as it arrives. */
  @FunctionalInterface
  public interface BodyReader<T> {
    T read(InputStream body) throws IOException;
  }

  private final String base;
  private final Secret token;
  private final HttpClient http;
  private final Map<String, String> headers = new HashMap<>();

  /** Takes the authorities to trust, or null for the JVM's. */
  AdminClient(String url, Secret token, @Nullable Path caFile) {
    if (!url.matches("https?://[\\w.:\\[\\]-]+(/[\\w./-]*)?")) {
      throw new InvalidValueException("the URL is not of the form http://127.0.0.1:8081");
    }
    if (!token.reveal().strip().matches("[!-~]+")) {
      throw new InvalidValueException("the token is empty, or holds more than visible ASCII");
    }
    this.base = url.replaceAll("/+$", "");
    this.token = token;
    HttpClient.Builder builder =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(CONNECT_TIMEOUT);
    this.http =
        (caFile == null ? builder : builder.sslContext(TrustedAuthorities.in(caFile))).build();
  }

  /** Sends a header with each later call. */
  @CanIgnoreReturnValue
  public AdminClient withHeader(String name, String value) {
    headers.put(name, value);
    return this;
  }

  /** Text as one segment of a path, or as a value in a query. */
  public static String escape(Object text) {
    return URLEncoder.encode(text.toString(), UTF_8).replace("+", "%20");
  }

  /** The path of a call in a tenant, or in the global scope. */
  public static String path(@Nullable String tenant, String call) {
    return "/v1" + (tenant == null ? "" : "/tenants/" + escape(tenant)) + call;
  }

  public Node get(String path) {
    return send("GET", path, new byte[0], "");
  }

  /** Copies the answer to a GET as it arrives. */
  public void copy(String path, Writer out) {
    stream("GET", path, new byte[0], "", in -> new InputStreamReader(in, UTF_8).transferTo(out));
  }

  public Node send(String method, String path, Map<String, ?> body) {
    return send(method, path, JsonText.compact(body).getBytes(UTF_8), "");
  }

  /**
   * Sends bytes and reads a JSON answer.
   *
   * @param source the file that the body came from, for mistakes in it; empty if it is none
   */
  public Node send(String method, String path, byte[] body, String source) {
    return stream(method, path, body, source, this::json);
  }

  public <T> T stream(
      String method, String path, byte[] body, String source, BodyReader<T> reader) {
    try {
      HttpResponse<InputStream> response =
          http.send(request(method, path, body), HttpResponse.BodyHandlers.ofInputStream());
      try (InputStream answer = response.body()) {
        if (response.statusCode() / 100 != 2) {
          throw refusal(response.statusCode(), json(answer), source);
        }
        return reader.read(answer);
      }
    } catch (IOException e) {
      throw new UnavailableException("cannot reach a node at " + base + ": " + describe(e), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new UnavailableException("interrupted while waiting for " + base, e);
    }
  }

  private HttpRequest request(String method, String path, byte[] body) {
    try {
      HttpRequest.Builder builder = HttpRequest.newBuilder(URI.create(base + path));
      headers.forEach(builder::header);
      return builder
          .timeout(ANSWER_TIMEOUT)
          .header("Authorization", "Bearer " + token.reveal().strip())
          .header("Content-Type", "application/json")
          .method(method, HttpRequest.BodyPublishers.ofByteArray(body))
          .build();
    } catch (IllegalArgumentException e) {
      throw new InvalidValueException(quote(base) + " is not a valid URL");
    }
  }

  private Node json(InputStream answer) throws IOException {
    try {
      return Document.parse(base, answer.readNBytes(Document.MOST_BYTES)).root();
    } catch (InvalidDocumentException e) {
      throw new UnavailableException(base + " does not answer like Portcullis's admin listener", e);
    }
  }

  private RuntimeException refusal(int status, Node problem, String source) {
    String detail = Text.oneLine(requireNonNullElse(problem.get("detail").text(), "no detail"));
    if (status >= 500) {
      return new UnavailableException(
          "the node at " + base + " answered " + status + ": " + detail);
    }
    List<Problem> problems = problems(problem.get("problems"), source);
    if (!problems.isEmpty()) {
      return source.isEmpty()
          ? new InvalidValueException(
              problems.stream().map(Problem::message).collect(joining("; ")))
          : new InvalidDocumentException(problems);
    }
    if (Routing.Unroutable.NOT_FOUND.detail().equals(detail)) {
      return new InvalidValueException(
          base + " is the main listener; give the admin listener's URL");
    }
    return new InvalidValueException(status == 401 ? "the token was refused: " + detail : detail);
  }

  /** The located problems or warnings of an answer, as being in a file. */
  public static List<Problem> problems(Node list, String source) {
    return list.list(
        item ->
            new Problem(
                source,
                item.get("line").integer(0, Integer.MAX_VALUE, 0),
                String.valueOf(item.get("path").text()),
                String.valueOf(item.get("message").text())));
  }

  private static String describe(IOException failure) {
    if (failure instanceof HttpTimeoutException) {
      return "it did not answer in time";
    }
    if (failure instanceof SSLHandshakeException) {
      return "TLS failed ("
          + Text.oneLine(String.valueOf(failure.getMessage()))
          + "); for a private authority, give --ca-file";
    }
    return failure instanceof ConnectException
        ? "nothing listens there, or the host is unknown"
        : Text.oneLine(String.valueOf(failure.getMessage()));
  }
}
