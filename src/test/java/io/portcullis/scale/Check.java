package io.portcullis.scale;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** A driver that prints figures, and exits with 1 if any is not what it must be. */
abstract class Check implements Callable<Integer> {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Shows this.")
  boolean help;

  private final List<String> misses = new ArrayList<>();

  abstract void run() throws Exception;

  final void exitWith(String[] args) {
    Locale.setDefault(Locale.ROOT);
    System.exit(new CommandLine(this).registerConverter(int.class, Check::positive).execute(args));
  }

  @Override
  public final Integer call() throws Exception {
    run();
    misses.forEach(miss -> System.out.println("FAILED: " + miss));
    System.out.println(misses.isEmpty() ? "Passed." : "Failed.");
    return misses.isEmpty() ? 0 : 1;
  }

  /** Notes a miss and goes on, so that one run shows every figure. */
  final void require(boolean holds, String otherwise) {
    if (!holds) {
      misses.add(otherwise);
    }
  }

  final void requireAllowed(Tally tally, String when) {
    require(tally.isAllAllowed(), "not every request was allowed " + when + ": " + tally);
  }

  /** Prints a row of a Markdown table. */
  static void row(Object... cells) {
    System.out.println(Stream.of(cells).map(String::valueOf).collect(joining(" | ", "| ", " |")));
  }

  static void table(String... headings) {
    System.out.println();
    row((Object[]) headings);
    row(Collections.nCopies(headings.length, "---").toArray());
  }

  private static int positive(String text) {
    if (!text.matches("[1-9][0-9]{0,8}")) {
      throw new CommandLine.TypeConversionException("it takes a whole number from 1");
    }
    return Integer.parseInt(text);
  }
}
