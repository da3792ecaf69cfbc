package io.portcullis.admin.trail;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.portcullis.admin.call.AdminRequest;
import io.portcullis.format.Instants;
import io.portcullis.policy.InvalidValueException;
import io.portcullis.policy.Names;
import io.portcullis.policy.Permission;
import io.portcullis.policy.SubjectId;
import io.portcullis.policy.Text;
import io.portcullis.store.Difference;
import io.portcullis.store.trail.DecisionFilter;
import io.portcullis.store.trail.DecisionRecord;
import io.portcullis.store.trail.HistoryFilter;
import java.util.Base64;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the query of a call on one of the logs. */
final class AuditQuery {
  private static final List<String> COMMON = List.of("tenant", "subject", "since", "until");
  private static final String SEPARATOR = "\0";

  private final AdminRequest request;

  private AuditQuery(AdminRequest request, List<String> filters, String... others) {
    this.request = request;
    request.takeOnly(
        Stream.of(COMMON, filters, List.of(others)).flatMap(List::stream).toArray(String[]::new));
  }

  static AuditQuery onChanges(AdminRequest request, String... others) {
    return new AuditQuery(request, List.of("role", "actor"), others);
  }

  static AuditQuery onDecisions(AdminRequest request, String... others) {
    List<String> filters = List.of("impersonator", "permission", "outcome", "route", "requestId");
    return new AuditQuery(request, filters, others);
  }

  HistoryFilter historyFilter() {
    HistoryFilter.Entry subject =
        get(
            "subject",
            id -> new HistoryFilter.Entry(Difference.Kind.SUBJECT, SubjectId.parse(id).toString()));
    HistoryFilter.Entry role =
        get(
            "role",
            name -> new HistoryFilter.Entry(Difference.Kind.ROLE, Names.name("role", name)));
    if (subject != null && role != null) {
      throw new InvalidValueException("ask for the history of a subject or of a role, not both");
    }
    return new HistoryFilter(
        tenant(),
        subject != null ? subject : role,
        get("actor", name -> Names.text("actor", name)),
        get("since", Instants::parse),
        get("until", Instants::parse));
  }

  DecisionFilter decisionFilter() {
    return new DecisionFilter(
        tenant(),
        get("subject", SubjectId::parse),
        get("impersonator", SubjectId::parse),
        get("permission", Permission::parse),
        get("outcome", DecisionRecord.Outcome::parse),
        request.query("route"),
        request.query("requestId"),
        get("since", Instants::parse),
        get("until", Instants::parse));
  }

  <T> @Nullable T get(String name, Function<String, T> parser) {
    String text = request.query(name);
    try {
      return text == null ? null : parser.apply(text);
    } catch (InvalidValueException e) {
      throw new InvalidValueException(name + ": " + e.getMessage());
    }
  }

  int limit(int usual, int most) {
    Long limit = get("limit", text -> number(text, 1, most));
    return limit == null ? usual : limit.intValue();
  }

  static long revision(String text) {
    return number(text, 0, Long.MAX_VALUE - 1);
  }

  static String cursorOf(Object... parts) {
    String text = Stream.of(parts).map(Object::toString).collect(joining(SEPARATOR));
    return Base64.getUrlEncoder().withoutPadding().encodeToString(text.getBytes(UTF_8));
  }

  /** Reads the cursor, if there is one. Whatever the reader throws means that it is not ours. */
  <T> @Nullable T cursor(int length, Function<List<String>, T> reader) {
    String cursor = request.query("cursor");
    if (cursor == null) {
      return null;
    }
    try {
      String text = new String(Base64.getUrlDecoder().decode(cursor), UTF_8);
      List<String> parts = List.of(text.split(SEPARATOR, -1));
      if (parts.size() == length) {
        return reader.apply(parts);
      }
    } catch (IllegalArgumentException e) {
      // Refused below, as one of the wrong length is.
    }
    throw new InvalidValueException("the cursor is not one that this call gave out");
  }

  private @Nullable String tenant() {
    String asked = get("tenant", name -> Names.name("tenant", name));
    String addressed = request.scope().tenant();
    if (addressed != null && asked != null && !asked.equals(addressed)) {
      throw new InvalidValueException("the path already names the tenant " + Text.quote(addressed));
    }
    return addressed != null ? addressed : asked;
  }

  static long number(String text, long least, long most) {
    try {
      long number = Long.parseLong(text);
      if (number >= least && number <= most) {
        return number;
      }
    } catch (NumberFormatException e) {
      // Refused below, as one out of range is.
    }
    String range = most > Integer.MAX_VALUE ? "" : " to " + most;
    throw new InvalidValueException(
        Text.quote(text) + " is not a whole number from " + least + range);
  }
}
