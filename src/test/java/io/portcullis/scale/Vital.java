package io.portcullis.scale;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Something that a node must not pile up. */
enum Vital {
  LIVE_HEAP("Live heap, MiB", 8),
  DIRECT_MEMORY("Direct memory, MiB", 4),
  DESCRIPTORS("Descriptors", 32),
  THREADS("Threads", 8);

  final String label;

  /** How much it may rise and still count as flat. */
  final int slack;

  Vital(String label, int slack) {
    this.label = label;
    this.slack = slack;
  }

  static Map<Vital, Double> sample(Node node) throws IOException {
    Map<Vital, Double> sample = new EnumMap<>(Vital.class);
    for (Vital vital : values()) {
      sample.put(vital, vital.read(node));
    }
    return sample;
  }

  private double read(Node node) throws IOException {
    return switch (this) {
      case LIVE_HEAP -> node.liveHeapMiB();
      case DIRECT_MEMORY -> node.directMiB();
      case DESCRIPTORS -> node.metric("process_files_open");
      case THREADS -> node.metric("jvm_threads_live");
    };
  }

  double medianOf(List<Map<Vital, Double>> samples) {
    List<Double> sorted =
        samples.stream().map(it -> requireNonNull(it.get(this))).sorted().toList();
    return sorted.get(sorted.size() / 2);
  }
}
