package io.portcullis.admin.trail;

import static java.util.Objects.requireNonNullElse;

import io.portcullis.admin.call.AdminRequest;
import io.portcullis.admin.call.Body;
import io.portcullis.admin.call.Reply;
import io.portcullis.admin.call.Seats;
import io.portcullis.admin.call.Services;
import io.portcullis.config.Durations;
import io.portcullis.policy.InvalidValueException;
import io.portcullis.store.trail.DecisionFilter;
import io.portcullis.store.trail.DecisionReads;
import io.portcullis.store.trail.DecisionRecord;
import io.vertx.core.Future;
import io.vertx.core.http.HttpServerResponse;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lists, exports and counts decisions. */
final class DecisionCalls {
  private static final int USUAL_LIMIT = 100;
  private static final int MOST_LIMIT = 1000;
  private static final int MOST_STEPS = 1000;
  private static final Duration USUAL_SPAN = Duration.ofDays(1);
  private static final Duration USUAL_STEP = Duration.ofHours(1);

  private final Services services;
  private final DecisionReads reads;
  private final Seats exports = new Seats("exports of decisions", 8, 2);

  DecisionCalls(Services services) {
    this.services = services;
    this.reads = services.decisions().reads();
  }

  Future<Reply> list(AdminRequest request) {
    DecisionFormat format =
        AuditQuery.onDecisions(request, "format", "cursor", "limit")
            .get("format", DecisionFormat::parse);
    return format == null ? page(request) : export(request, format);
  }

  private Future<Reply> page(AdminRequest request) {
    AuditQuery query = AuditQuery.onDecisions(request, "cursor", "limit");
    DecisionFilter filter = query.decisionFilter();
    int limit = query.limit(USUAL_LIMIT, MOST_LIMIT);
    return reads
        .page(filter, query.cursor(2, DecisionCalls::positionOf), limit + 1)
        .map(
            found ->
                new Body()
                    .put(
                        "items", found.stream().limit(limit).map(DecisionFormat::describe).toList())
                    .put("next", found.size() > limit ? cursorAt(found.get(limit - 1)) : null))
        .compose(body -> withDrops(request, filter, body));
  }

  private Future<Reply> export(AdminRequest request, DecisionFormat format) {
    if (request.query("cursor") != null || request.query("limit") != null) {
      throw new InvalidValueException(
          "an export holds all that matches, so it takes no cursor or limit");
    }
    DecisionFilter filter = AuditQuery.onDecisions(request, "format").decisionFilter();
    return Future.succeededFuture(
        exports.during(request.scope(), response -> export(filter, format, response)));
  }

  /** Page by page, so that a slow client holds no connection to the database. */
  private Future<Void> export(
      DecisionFilter filter, DecisionFormat format, HttpServerResponse response) {
    Outflow out = new Outflow(response, format.contentType());
    AtomicReference<DecisionReads.@Nullable Position> reached = new AtomicReference<>();
    Function<List<DecisionRecord>, Future<Boolean>> send =
        page -> {
          boolean first = reached.get() == null;
          page.forEach(entry -> reached.set(DecisionReads.Position.of(entry)));
          return services
              .vertx()
              .executeBlocking(() -> format.text(page, first), false)
              .compose(out::write)
              .map(page.size() == MOST_LIMIT);
        };
    return Outflow.repeat(() -> reads.page(filter, reached.get(), MOST_LIMIT).compose(send))
        .compose(written -> response.end());
  }

  Future<Reply> summary(AdminRequest request) {
    AuditQuery query = AuditQuery.onDecisions(request, "step");
    DecisionFilter asked = query.decisionFilter();
    Instant until = requireNonNullElse(asked.until(), services.clock().instant());
    Instant since = requireNonNullElse(asked.since(), until.minus(USUAL_SPAN));
    Duration step = requireNonNullElse(query.get("step", Durations::parse), USUAL_STEP);
    List<Instant> starts = startsOf(since, until, step);
    DecisionFilter filter = asked.between(since, until);
    return reads
        .summary(filter, step)
        .map(summary -> describe(summary, starts))
        .compose(body -> withDrops(request, filter, body));
  }

  private static List<Instant> startsOf(Instant since, Instant until, Duration step) {
    long seconds = step.toSeconds();
    if (seconds == 0 || step.toMillisPart() != 0) {
      throw new InvalidValueException("step is a whole number of seconds or more, such as 5m");
    }
    Instant first = Instant.ofEpochSecond(Math.floorDiv(since.getEpochSecond(), seconds) * seconds);
    if (Duration.between(first, until).compareTo(step.multipliedBy(MOST_STEPS)) > 0) {
      throw new InvalidValueException(
          "that is more than " + MOST_STEPS + " steps; choose a longer step or a shorter time");
    }
    return Stream.iterate(first, until::isAfter, start -> start.plus(step)).toList();
  }

  private static Body describe(DecisionReads.Summary summary, List<Instant> starts) {
    List<Object> steps = new ArrayList<>();
    for (Instant start : starts) {
      DecisionReads.Counts counts =
          summary.overTime().getOrDefault(start, DecisionReads.Counts.NONE);
      steps.add(counted("at", start.toString(), counts));
    }
    List<Object> routes = new ArrayList<>();
    summary.byRoute().forEach((route, counts) -> routes.add(counted("route", route, counts)));
    return new Body().put("steps", steps).put("routes", routes);
  }

  private static Map<String, Object> counted(
      String key, String value, DecisionReads.Counts counts) {
    return new Body()
        .put(key, value)
        .put("allow", counts.allow())
        .put("deny", counts.deny())
        .put("shadowDeny", counts.shadowDeny())
        .map();
  }

  /** The count is of every tenant's decisions, so a tenant learns only that there was a gap. */
  private Future<Reply> withDrops(AdminRequest request, DecisionFilter filter, Body body) {
    return reads
        .dropped(filter)
        .map(
            count ->
                body.put("complete", count == 0)
                    .put("dropped", request.scope().isGlobal() ? count : null))
        .map(whole -> Reply.json(whole.map()));
  }

  private static String cursorAt(DecisionRecord entry) {
    Instant at = entry.at();
    return AuditQuery.cursorOf(at.getEpochSecond() * 1_000_000 + at.getNano() / 1000, entry.id());
  }

  private static DecisionReads.Position positionOf(List<String> parts) {
    long micros = AuditQuery.number(parts.get(0), 0, Long.MAX_VALUE / 100);
    return new DecisionReads.Position(
        Instant.EPOCH.plus(micros, ChronoUnit.MICROS), Long.parseLong(parts.get(1)));
  }
}
