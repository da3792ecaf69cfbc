package io.portcullis.admin.trail;

import static java.util.stream.Collectors.joining;

import io.portcullis.admin.call.Body;
import io.portcullis.format.JsonText;
import io.portcullis.policy.InvalidValueException;
import io.portcullis.policy.Text;
import io.portcullis.store.trail.DecisionRecord;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.QuoteMode;
import org.jspecify.annotations.Nullable;

/** The forms in which decisions are exported. */
enum DecisionFormat {
  CSV,
  JSONL;

  private static final List<String> COLUMNS =
      List.of(
          "id",
          "at",
          "node",
          "requestId",
          "subject",
          "impersonator",
          "tenant",
          "route",
          "method",
          "path",
          "requirement",
          "permissions",
          "object",
          "outcome",
          "reason",
          "address");
  private static final CSVFormat QUOTED =
      CSVFormat.RFC4180.builder().setQuoteMode(QuoteMode.ALL_NON_NULL).get();

  /** Where a formula could begin, also for a spreadsheet that splits cells at other characters. */
  private static final Pattern FORMULA =
      Pattern.compile("(?:^|(?<=[;\\t\\r\\n]))(?=[\\s\\p{Z}\"]*[-=+@＝＋－＠])");

  static DecisionFormat parse(String name) {
    return switch (name) {
      case "csv" -> CSV;
      case "jsonl" -> JSONL;
      default -> throw new InvalidValueException("it is csv or jsonl, not " + Text.quote(name));
    };
  }

  String contentType() {
    return this == CSV ? "text/csv; charset=utf-8" : "application/x-ndjson";
  }

  /** The lines of some decisions, after a heading if they are the first and the form has one. */
  String text(List<DecisionRecord> entries, boolean first) throws IOException {
    StringBuilder text = new StringBuilder();
    if (this == CSV && first) {
      QUOTED.printRecord(text, COLUMNS.toArray());
    }
    for (DecisionRecord entry : entries) {
      Map<String, Object> fields = describe(entry);
      if (this == CSV) {
        QUOTED.printRecord(text, COLUMNS.stream().map(name -> cellOf(fields.get(name))).toArray());
      } else {
        text.append(JsonText.compact(fields)).append('\n');
      }
    }
    return text.toString();
  }

  static Map<String, Object> describe(DecisionRecord entry) {
    return new Body()
        .put("id", "d" + Long.toUnsignedString(entry.id(), Character.MAX_RADIX))
        .put("at", entry.at().toString())
        .put("node", entry.node())
        .put("requestId", entry.requestId())
        .put("subject", entry.subject())
        .put("impersonator", entry.impersonator())
        .put("tenant", entry.tenant())
        .put("route", entry.route())
        .put("method", entry.method())
        .put("path", entry.path())
        .put("requirement", entry.requirement())
        .put("permissions", entry.permissions())
        .put("object", entry.object())
        .put("outcome", entry.outcome().word())
        .put("reason", entry.reason())
        .put("address", entry.address())
        .map();
  }

  private static @Nullable String cellOf(@Nullable Object value) {
    String text =
        value instanceof List<?> list
            ? list.stream().map(Object::toString).collect(joining("|"))
            : Objects.toString(value, null);
    return text == null ? null : FORMULA.matcher(text).replaceAll("'");
  }
}
