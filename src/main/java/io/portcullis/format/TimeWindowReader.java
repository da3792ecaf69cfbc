package io.portcullis.format;

import static io.portcullis.policy.Text.quote;

import io.portcullis.json.Node;
import io.portcullis.policy.InvalidValueException;
import io.portcullis.policy.Text;
import io.portcullis.policy.TimeWindow;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.EnumSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the value of a {@code time} requirement. */
final class TimeWindowReader {
  private static final Pattern CLOCK = Pattern.compile("([01]\\d|2[0-3]):[0-5]\\d(:[0-5]\\d)?");

  /** Each compares a name with some 600 zones, and a small request can hold hundreds of names. */
  private static final int MOST_SUGGESTIONS = 10;

  private TimeWindowReader() {}

  static @Nullable TimeWindow read(Node node) {
    node.withKeys("from", "to", "days", "zone");
    Integer from = node.require("from").text(TimeWindowReader::secondOfDay);
    Integer to = node.require("to").text(TimeWindowReader::secondOfDay);
    Set<DayOfWeek> days = days(node.get("days"));
    boolean suggests = node.document().mistakes() < MOST_SUGGESTIONS;
    ZoneId zone = node.get("zone").text(text -> zone(text, suggests), ZoneId.of("UTC"));
    return from == null || to == null || days.isEmpty()
        ? null
        : node.attempt(() -> new TimeWindow(from, to, days, zone));
  }

  private static int secondOfDay(String text) {
    if (text.equals("24:00") || text.equals("24:00:00")) {
      return TimeWindow.DAY_SECONDS;
    }
    if (!CLOCK.matcher(text).matches()) {
      throw new InvalidValueException(
          quote(text) + " is not a time of day; write HH:MM or HH:MM:SS, from 00:00 to 24:00");
    }
    return LocalTime.parse(text).toSecondOfDay();
  }

  private static Set<DayOfWeek> days(Node node) {
    if (node.isAbsent()) {
      return EnumSet.allOf(DayOfWeek.class);
    }
    if (node.isList() && node.items().isEmpty()) {
      node.problem("\"days\" needs at least one day; leave it out to mean every day");
    }
    return Set.copyOf(node.texts(TimeWindowReader::day));
  }

  private static DayOfWeek day(String text) {
    for (DayOfWeek day : DayOfWeek.values()) {
      if (TimeWindow.shortName(day).equals(text)) {
        return day;
      }
    }
    throw new InvalidValueException(
        quote(text) + " is not a day; the days are mon, tue, wed, thu, fri, sat, sun");
  }

  private static ZoneId zone(String text, boolean suggests) {
    try {
      return ZoneId.of(text);
    } catch (DateTimeException e) {
      String nearest =
          suggests ? Text.suggestion(text, new TreeSet<>(ZoneId.getAvailableZoneIds())) : "";
      throw new InvalidValueException(
          quote(text)
              + " is not a time zone"
              + (nearest.isEmpty() ? " such as \"Europe/Berlin\"" : nearest));
    }
  }
}
