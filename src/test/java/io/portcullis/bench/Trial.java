package io.portcullis.bench;

import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.ToDoubleFunction;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * One benchmark at one size.
 *
 * @param benchmark a class's simple name, since the peers' classes are not compiled with the tests
 */
record Trial(String benchmark, Map<String, Object> parameters) {
  /** What one call costs. */
  record Cost(double nanos, double bytes) {
    static Cost medianOf(List<Cost> costs) {
      return new Cost(median(costs, Cost::nanos), median(costs, Cost::bytes));
    }

    private static double median(List<Cost> costs, ToDoubleFunction<Cost> part) {
      double[] sorted = costs.stream().mapToDouble(part).sorted().toArray();
      return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }

    /** The profiler's own allocation comes to a small fraction of a byte for each call. */
    boolean allocates() {
      return bytes >= 0.5;
    }
  }

  private static final TimeValue ITERATION = TimeValue.milliseconds(200);
  private static final int WARM_UP_ITERATIONS = 10;
  private static final int MEASURED_ITERATIONS = 5;

  /** A small young generation is reused at once, so its first page faults fall in the warm-up. */
  private static final String JVM_FLAGS = "-Xms3g -Xmx3g -Xmn32m -XX:+UseParallelGC";

  /** Measures in a JVM of its own, and gives the median iteration. */
  Cost run() throws RunnerException {
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .include("\\." + benchmark + "\\.")
            .mode(Mode.AverageTime)
            .timeUnit(TimeUnit.NANOSECONDS)
            .warmupIterations(WARM_UP_ITERATIONS)
            .warmupTime(ITERATION)
            .measurementIterations(MEASURED_ITERATIONS)
            .measurementTime(ITERATION)
            .forks(1)
            .jvmArgs(JVM_FLAGS.split(" ", -1))
            .addProfiler(GCProfiler.class)
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT);
    parameters.forEach((name, value) -> options.param(name, value.toString()));
    RunResult result = new Runner(options.build()).runSingle();
    return new Cost(
        result.getPrimaryResult().getStatistics().getPercentile(50),
        result.getSecondaryResults().get("gc.alloc.rate.norm").getStatistics().getPercentile(50));
  }
}
