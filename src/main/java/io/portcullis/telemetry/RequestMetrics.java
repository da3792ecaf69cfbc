package io.portcullis.telemetry;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.portcullis.config.RouteConfig;
import io.portcullis.engine.Reason;
import io.portcullis.gate.Decision;
import io.portcullis.proxy.Completion;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Counts requests and decisions. Meters are resolved once and kept, so a request allocates nothing
 * here. No label takes its value from a client. Thread-safe.
 */
final class RequestMetrics {
  private static final String NO_ROUTE = "";
  private static final int SWITCHING_PROTOCOLS = 101;
  private static final int STATUS_CLASSES = 10;
  private static final Duration[] BUCKETS =
      LongStream.of(1, 2, 5, 10, 25, 50, 100, 250, 500, 1000, 2500, 5000, 10_000, 30_000)
          .mapToObj(Duration::ofMillis)
          .toArray(Duration[]::new);

  private final MeterRegistry registry;
  private final Timer durations;
  private final Map<String, AtomicReferenceArray<Counter>> byRoute = new ConcurrentHashMap<>();
  private final Map<String, Counter> problems = new ConcurrentHashMap<>();
  private final Map<Reason, Counter> enforced;
  private final Map<Reason, Counter> shadowed;

  RequestMetrics(MeterRegistry registry) {
    this.registry = registry;
    this.durations =
        Timer.builder("request.duration")
            .description("From a request's head to the end of its response")
            .serviceLevelObjectives(BUCKETS)
            .register(registry);
    this.enforced = decisionCounters(false);
    this.shadowed = decisionCounters(true);
  }

  void decided(@Nullable RouteConfig route, Decision decision) {
    Map<Reason, Counter> counters = route != null && route.shadow() ? shadowed : enforced;
    requireNonNull(counters.get(decision.reason())).increment();
  }

  void finished(Completion completion) {
    RouteConfig route = completion.route();
    int statusClass = Math.min(completion.status() / 100, STATUS_CLASSES - 1);
    requests(route == null ? NO_ROUTE : route.name(), statusClass).increment();
    if (completion.status() != SWITCHING_PROTOCOLS) {
      durations.record(completion.durationNanos(), TimeUnit.NANOSECONDS);
    }
    String code = completion.problem();
    if (code != null) {
      problem(code);
    }
  }

  void problem(String code) {
    Counter counter = problems.get(code);
    (counter == null ? problems.computeIfAbsent(code, this::problemCounter) : counter).increment();
  }

  /** Forgets the other routes, or reloads would add series without end. */
  synchronized void keepOnly(List<RouteConfig> routes) {
    Set<String> names = routes.stream().map(RouteConfig::name).collect(Collectors.toSet());
    byRoute.keySet().removeIf(name -> !name.equals(NO_ROUTE) && !names.contains(name));
    registry.getMeters().stream()
        .filter(meter -> isOfForgottenRoute(meter.getId().getTag("route")))
        .forEach(registry::remove);
  }

  private boolean isOfForgottenRoute(@Nullable String route) {
    return route != null && !byRoute.containsKey(route);
  }

  private Counter requests(String route, int statusClass) {
    AtomicReferenceArray<Counter> counters = byRoute.get(route);
    if (counters == null) {
      counters = byRoute.computeIfAbsent(route, name -> new AtomicReferenceArray<>(STATUS_CLASSES));
    }
    Counter counter = counters.get(statusClass);
    if (counter == null) {
      counter =
          Counter.builder("requests")
              .description("Requests to the main listener that are over")
              .tags("route", route, "status", statusClass + "xx")
              .register(registry);
      counters.set(statusClass, counter);
    }
    return counter;
  }

  private Counter problemCounter(String code) {
    return Counter.builder("problems")
        .description("Requests that the gateway refused or could not forward")
        .tag("code", code)
        .register(registry);
  }

  private Map<Reason, Counter> decisionCounters(boolean shadow) {
    Map<Reason, Counter> counters = new EnumMap<>(Reason.class);
    for (Reason reason : Reason.values()) {
      counters.put(
          reason,
          Counter.builder("decisions")
              .description("Decisions on requests")
              .tag("outcome", reason.isAllowed() ? "allow" : "deny")
              .tags("reason", reason.code(), "shadow", Boolean.toString(shadow))
              .register(registry));
    }
    return counters;
  }
}
