package io.portcullis.bench;

import io.portcullis.format.JsonText;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * One subject's grants, and questions about them, in a form that every library can be given. Each
 * grant is about a module of its own, and a third come by each way that allows.
 */
public record Grants(int count) {
  /** How a question comes to be answered. */
  public enum Way {
    /** The subject's own grant of that one permission. */
    DIRECT(0, "edit", "edit"),
    /** A wildcard of the subject's role. */
    WILDCARD(1, "*", "publish"),
    /** A grant of the role from which the subject's role inherits. */
    INHERITED(2, "view", "view"),
    /** No grant, in a module where the subject has another. */
    DENIED(0, "edit", "delete");

    private final int third;
    private final String granted;
    private final String asked;

    Way(int third, String granted, String asked) {
      this.third = third;
      this.granted = granted;
      this.asked = asked;
    }
  }

  /** A permission that is asked for, and the right answer. */
  public record Ask(String permission, boolean allowed) {}

  /** Stands for all four ways in equal parts. */
  static final String MIXED = "MIXED";

  /** The patterns that are held in one way. */
  List<String> held(Way way) {
    return modules(way).stream().map(module -> module + "." + way.granted).toList();
  }

  /** Questions in a seeded random order, of the way that is named or {@link #MIXED}. */
  List<Ask> asks(String name, int size) {
    Random random = new Random(size);
    List<Ask> asks = new ArrayList<>();
    List<Way> ways = name.equals(MIXED) ? List.of(Way.values()) : List.of(Way.valueOf(name));
    for (Way way : ways) {
      List<String> modules = modules(way);
      random
          .ints(size / ways.size(), 0, modules.size())
          .forEach(i -> asks.add(new Ask(modules.get(i) + "." + way.asked, way != Way.DENIED)));
    }
    Collections.shuffle(asks, random);
    return asks;
  }

  /** The roles {@code editor} and {@code viewer}, with a deny that every decision has to pass. */
  String catalogJson() {
    Map<String, Object> editor = Map.of("inherits", List.of("viewer"), "allow", held(Way.WILDCARD));
    Map<String, Object> viewer =
        Map.of("allow", held(Way.INHERITED), "deny", List.of("billing.**"));
    return JsonText.compact(Map.of("roles", Map.of("editor", editor, "viewer", viewer)));
  }

  String holdingsJson() {
    return JsonText.compact(Map.of("roles", List.of("editor"), "allow", held(Way.DIRECT)));
  }

  private List<String> modules(Way way) {
    return IntStream.range(0, count)
        .filter(i -> i % 3 == way.third)
        .mapToObj(i -> "module" + i)
        .toList();
  }
}
