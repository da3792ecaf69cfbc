package io.portcullis.transfer;

import static io.portcullis.policy.Text.quote;
import static java.util.Objects.requireNonNullElse;

import io.portcullis.format.Instants;
import io.portcullis.policy.InvalidValueException;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Dates as spreadsheets write them. Without a time one means its start, and without a zone UTC. */
final class SheetDates {
  private static final Pattern FORM =
      Pattern.compile(
          """
          (?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\\s)?
          (?<a>\\d{1,4}|[a-z]{3,9}) [-/.,\\s]{1,2} (?<b>\\d{1,2}|[a-z]{3,9}) [-/.,\\s]{1,2} (?<c>\\d{1,4})
          (?: (?:t|,?\\s) (?<hour>\\d{1,2}) : (?<minute>\\d\\d)
              (?: : (?<second>\\d\\d) (?: [.,] (?<fraction>\\d{1,9}) )? )?
              \\s? (?<half>[ap]m)? \\s? (?: z | utc | gmt | (?<offset>[+-]\\d\\d(?::?\\d\\d)?) )? )?
          """,
          Pattern.COMMENTS);

  private static final Pattern SPACES = Pattern.compile("\\h+");
  private static final int MONTHS = 12;
  private static final int YEAR_DIGITS = 4;

  private SheetDates() {}

  static Instant parse(String text, DateOrder order) {
    Matcher parts = FORM.matcher(SPACES.matcher(text).replaceAll(" ").toLowerCase(Locale.ROOT));
    if (!parts.matches()) {
      throw refused(text, "is not a date; write 2030-01-31, or leave the cell empty for never");
    }
    try {
      ZoneOffset offset = ZoneOffset.of(requireNonNullElse(parts.group("offset"), "Z"));
      Instant instant = date(text, parts, order).atTime(time(parts)).toInstant(offset);
      return Instants.parse(instant.toString());
    } catch (DateTimeException | NumberFormatException e) {
      throw refused(text, "names a date, time or offset that does not exist");
    }
  }

  private static LocalDate date(String text, Matcher parts, DateOrder order) {
    String a = parts.group("a");
    String b = parts.group("b");
    String c = parts.group("c");
    if (a.length() == YEAR_DIGITS && !isWord(a)) {
      return LocalDate.of(Integer.parseInt(a), month(b), Integer.parseInt(c));
    }
    if (c.length() != YEAR_DIGITS) {
      throw refused(text, "is ambiguous without a year of four digits; write it as 2030-01-31");
    }
    boolean dayFirst = isWord(b) || (!isWord(a) && isDayFirst(text, month(a), month(b), order));
    return LocalDate.of(
        Integer.parseInt(c), month(dayFirst ? b : a), Integer.parseInt(dayFirst ? a : b));
  }

  private static boolean isDayFirst(String text, int first, int second, DateOrder order) {
    if (order != DateOrder.UNSTATED) {
      return order == DateOrder.DMY;
    }
    if (first != second && first <= MONTHS && second <= MONTHS) {
      throw refused(
          text,
          "is ambiguous; write it as 2030-01-31, or choose day or month first (--date-order)");
    }
    return first > MONTHS;
  }

  private static int month(String part) {
    for (Month month : Month.values()) {
      if (month.name().toLowerCase(Locale.ROOT).startsWith(part)) {
        return month.getValue();
      }
    }
    return Integer.parseInt(part);
  }

  private static LocalTime time(Matcher parts) {
    int hour = number(parts, "hour");
    String half = parts.group("half");
    if (half != null) {
      ChronoField.CLOCK_HOUR_OF_AMPM.checkValidValue(hour);
      hour = hour % 12 + (half.equals("pm") ? 12 : 0);
    }
    String millis = (requireNonNullElse(parts.group("fraction"), "") + "000").substring(0, 3);
    return LocalTime.of(hour, number(parts, "minute"), number(parts, "second"))
        .plus(Duration.ofMillis(Integer.parseInt(millis)));
  }

  private static int number(Matcher parts, String group) {
    return Integer.parseInt(requireNonNullElse(parts.group(group), "0"));
  }

  private static boolean isWord(String part) {
    return Character.isLetter(part.charAt(0));
  }

  private static InvalidValueException refused(String text, String why) {
    return new InvalidValueException(quote(text) + " " + why);
  }
}
