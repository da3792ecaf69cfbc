package io.portcullis.bench;

import io.portcullis.bench.Comparison.Target;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.openjdk.jmh.runner.RunnerException;

/** The tables of {@code scripts/microbench}. */
public final class Microbench {
  private record Table(String heading, List<Comparison> lines) {}

  private Microbench() {}

  /** The arguments are the number of rounds, and the names of tables. */
  public static void main(String[] args) throws RunnerException {
    for (String name : List.of(args).subList(1, args.length)) {
      Table table = table(name);
      Map<Trial, List<Trial.Cost>> costs = measure(table, Integer.parseInt(args[0]));
      System.out.println(table.heading());
      for (Comparison line : table.lines()) {
        System.out.println(line.line(trial -> Trial.Cost.medianOf(costs.get(trial))));
      }
    }
  }

  /** Each round runs every trial once, so that a machine's drift falls on all of them alike. */
  private static Map<Trial, List<Trial.Cost>> measure(Table table, int rounds)
      throws RunnerException {
    Map<Trial, List<Trial.Cost>> costs = new LinkedHashMap<>();
    table.lines().stream()
        .flatMap(line -> line.trials().stream())
        .forEach(trial -> costs.put(trial, new ArrayList<>()));
    for (int round = 0; round < rounds; round++) {
      for (Trial trial : costs.keySet()) {
        costs.get(trial).add(trial.run());
      }
    }
    return costs;
  }

  private static Table table(String name) {
    return switch (name) {
      case "decisions" -> decisions();
      case "routes" -> routes();
      case "growth" -> growth();
      case "compile" -> compile();
      default -> throw new IllegalArgumentException("there is no table " + name);
    };
  }

  private static Table decisions() {
    List<Comparison> lines = new ArrayList<>();
    lines.add(decision(10, Grants.MIXED, Target.SPEED_UP, "Shiro", "Casbin"));
    lines.add(decision(100, Grants.MIXED, Target.SPEED_UP, "Shiro", "Casbin"));
    lines.add(decision(1000, Grants.MIXED, Target.REQUIRED_SPEED_UP, "Shiro", "Casbin"));
    for (Grants.Way way : Grants.Way.values()) {
      lines.add(decision(1000, way.name(), Target.REQUIRED_SPEED_UP, "Shiro"));
    }
    return new Table("A warm decision: Portcullis, Shiro, jCasbin; the speed-up over Shiro", lines);
  }

  private static Comparison decision(int grants, String way, Target target, String... peers) {
    List<Trial> trials =
        Stream.concat(Stream.of("Decision"), Stream.of(peers))
            .map(name -> new Trial(name + "Benchmark", Map.of("grants", grants, "way", way)))
            .toList();
    return new Comparison(grants + " grants, " + way.toLowerCase(Locale.ROOT), target, trials);
  }

  private static Table routes() {
    Trial small = route(10, 10);
    return new Table(
        "Matching a route and binding its requirement: 10 routes, then more",
        List.of(
            Comparison.of("10000 routes, 10 busy", Target.BOUNDED_GROWTH, small, route(10_000, 10)),
            Comparison.of("1000 routes, all busy", Target.GROWTH, small, route(1000, 1000)),
            Comparison.of("10000 routes, all busy", Target.GROWTH, small, route(10_000, 10_000))));
  }

  private static Trial route(int routes, int busy) {
    return new Trial("RouteBenchmark", Map.of("routes", routes, "busy", busy));
  }

  private static Table growth() {
    Trial small = stored(1000, 10, 100);
    return new Table(
        "Finding the facts and deciding: 1000 grants, 10 tenants and 100 callers, then more",
        List.of(
            Comparison.of(
                "1000000 grants", Target.BOUNDED_GROWTH, small, stored(1_000_000, 10, 100)),
            Comparison.of(
                "and 10000 tenants", Target.BOUNDED_GROWTH, small, stored(1_000_000, 10_000, 100)),
            Comparison.of(
                "and 100000 callers", Target.GROWTH, small, stored(1_000_000, 10_000, 100_000))));
  }

  private static Trial stored(int grants, int tenants, int busy) {
    return new Trial(
        "WarmDecisionBenchmark", Map.of("grants", grants, "tenants", tenants, "busy", busy));
  }

  private static Table compile() {
    return new Table(
        "Compiling a subject's grants and roles, and its first decision",
        Stream.of(10, 1000, 10_000).map(Microbench::compiling).toList());
  }

  private static Comparison compiling(int grants) {
    Trial trial = new Trial("CompileBenchmark", Map.of("grants", grants));
    return Comparison.of(grants + " grants", Target.NONE, trial);
  }
}
