package umwelt.fitting.data;

import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The ways to write a date, which a time of day may follow. */
enum DateFormat {
  YEAR_FIRST("(?<y>\\d{4}|\\d\\d(?=-))[-/._](?<m>\\d\\d?|[a-z]{3,9})[-/._](?<d>\\d\\d?)"),
  DAY_FIRST("(?<d>\\d\\d?)[-/. ](?<m>\\d\\d?|[a-z]{3,9})[-/. ](?<y>\\d{4}|\\d\\d)"),
  MONTH_FIRST("(?<m>\\d\\d?|[a-z]{3,9})[-/ ](?<d>\\d\\d?)(?:[-/ ]|, )(?<y>\\d{4}|\\d\\d)");

  private final Pattern pattern;

  DateFormat(String date) {
    pattern =
        Pattern.compile(
            date
                + "(?:[t_, ]{1,2}(?<hour>\\d\\d?)[-:h._]?(?<minute>\\d\\d)"
                + "(?:[-:._]?(?<second>\\d\\d)(?:[.,](?<fraction>\\d{1,9}))?)?"
                + " ?(?<half>[ap]m)? ?(?:z|utc|(?<zone>[-+]\\d\\d:?\\d\\d))?)?");
  }

  /** Microseconds since 1970, if the cell is a date of this format. */
  OptionalLong read(String cell) {
    Matcher found = pattern.matcher(cell.toLowerCase(Locale.ROOT));
    if (!found.matches()) {
      return OptionalLong.empty();
    }
    int year = number(found, "y");
    int hour = number(found, "hour");
    String half = found.group("half");
    String fraction = Objects.requireNonNullElse(found.group("fraction"), "") + "000000";
    try {
      long seconds =
          LocalDateTime.of(
                  year < 100 ? 2000 + year : year,
                  found.group("m").length() > 2 ? month(found.group("m")) : number(found, "m"),
                  number(found, "d"),
                  half == null ? hour : hour % 12 + (half.equals("pm") ? 12 : 0),
                  number(found, "minute"),
                  number(found, "second"))
              .toEpochSecond(ZoneOffset.of(Objects.requireNonNullElse(found.group("zone"), "Z")));
      return OptionalLong.of(seconds * 1_000_000 + Long.parseLong(fraction.substring(0, 6)));
    } catch (DateTimeException noSuchDay) {
      return OptionalLong.empty();
    }
  }

  /** The number of the month whose English name begins so, or 0. */
  static int month(String name) {
    return Arrays.stream(Month.values())
        .filter(month -> month.name().startsWith(name.toUpperCase(Locale.ROOT)))
        .mapToInt(Month::getValue)
        .findFirst()
        .orElse(0);
  }

  private static int number(Matcher found, String group) {
    return Integer.parseInt(Objects.requireNonNullElse(found.group(group), "0"));
  }
}
