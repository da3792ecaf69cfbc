package io.portcullis.node;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.portcullis.config.ConfigSource;
import io.portcullis.config.GatewayConfig;
import io.portcullis.json.InvalidDocumentException;
import io.portcullis.policy.InvalidValueException;
import io.portcullis.telemetry.Metrics;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Executors;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Loads the config file again, on request or when it changes. Thread-safe. */
public final class Reloader {
  private static final Logger LOG = LoggerFactory.getLogger(Reloader.class);

  private static final Duration WATCH_PERIOD = Duration.ofMillis(500);

  /** The keys that only a start reads. */
  private static final Map<String, Function<GatewayConfig, @Nullable Object>> FIXED =
      Map.of(
          "listen", GatewayConfig::listen,
          "admin", GatewayConfig::admin,
          "dataDir", GatewayConfig::dataDir,
          "postgres", GatewayConfig::postgres,
          "redis", GatewayConfig::redis,
          "cluster", GatewayConfig::cluster,
          "cache", GatewayConfig::cache,
          "tracing", GatewayConfig::tracing);

  /**
   * How a reload went.
   *
   * @param errors why the old config stays; empty if the new one is in force
   * @param needRestart the keys whose values in the file are not those that the node runs on
   */
  public record Result(List<String> errors, List<String> needRestart) {
    boolean isApplied() {
      return errors.isEmpty();
    }
  }

  private final Vertx vertx;
  private final GatewayConfig atStart;
  private final Gates gates;
  private final Metrics metrics;
  private volatile boolean stopped;
  private ConfigSource tried;
  private ConfigSource seen;

  Reloader(Vertx vertx, GatewayConfig atStart, Gates gates, Metrics metrics) {
    this.vertx = vertx;
    this.atStart = atStart;
    this.gates = gates;
    this.metrics = metrics;
    this.tried = atStart.source();
    this.seen = tried;
  }

  /** Reloads now, whether or not anything has changed. */
  public Future<Result> reload() {
    return vertx.executeBlocking(this::load, false);
  }

  /** Looks at the files until the node stops, and reloads when they have changed. */
  public void watch() {
    watch(WATCH_PERIOD);
  }

  void watch(Duration period) {
    if (!stopped) {
      vertx
          .timer(period.toMillis())
          .compose(due -> vertx.executeBlocking(Executors.callable(this::look), false))
          .onSuccess(looked -> watch(period));
    }
  }

  /** Waits for a reload that is under way. */
  Future<?> stop() {
    return vertx.executeBlocking(Executors.callable(this::markStopped), false);
  }

  private synchronized void markStopped() {
    stopped = true;
  }

  /** Files count as changed once two looks agree, so that one being written is left alone. */
  private synchronized void look() {
    ConfigSource previous = seen;
    seen = previous.now();
    if (seen.isSameAs(previous) && !seen.isSameAs(tried)) {
      load();
    }
  }

  @CanIgnoreReturnValue
  private synchronized Result load() {
    if (stopped) {
      return new Result(List.of("the node is stopping"), List.of());
    }
    tried = seen.now();
    Result result = attempt();
    report(result);
    metrics.reloaded(result.isApplied(), !result.needRestart().isEmpty());
    return result;
  }

  private Result attempt() {
    try {
      GatewayConfig config = tried.read();
      gates.replace(config);
      config.warnings().forEach(warning -> LOG.warn("{}", warning));
      return new Result(List.of(), needRestart(config));
    } catch (InvalidDocumentException e) {
      return refused(e.problems().stream().map(Object::toString).toList());
    } catch (InvalidValueException e) {
      return refused(List.of(String.valueOf(e.getMessage())));
    } catch (RuntimeException e) {
      LOG.error("A reload failed unexpectedly", e);
      return refused(List.of(e.toString()));
    }
  }

  private Result refused(List<String> errors) {
    return new Result(errors, needRestart(gates.get().config()));
  }

  private List<String> needRestart(GatewayConfig config) {
    return FIXED.entrySet().stream()
        .filter(key -> !Objects.equals(key.getValue().apply(atStart), key.getValue().apply(config)))
        .map(Map.Entry::getKey)
        .sorted()
        .toList();
  }

  private void report(Result result) {
    if (!result.isApplied()) {
      LOG.error("{} was not reloaded, and the previous config stays in force", atStart.file());
      result.errors().forEach(error -> LOG.error("{}", error));
    } else if (result.needRestart().isEmpty()) {
      LOG.info("Reloaded {}", atStart.file());
    } else {
      LOG.warn(
          "Reloaded {}, except for {}: a change there needs a restart",
          atStart.file(),
          String.join(", ", result.needRestart()));
    }
  }
}
