package io.portcullis.policy;

import java.util.Map;

/** The subjects and resources of one scope. */
public record Population(Map<SubjectId, Holdings> subjects, Map<ObjectId, Attributes> resources) {
  public static final Population EMPTY = new Population(Map.of(), Map.of());

  public Population {
    subjects = Frozen.map(subjects);
    resources = Frozen.map(resources);
  }

  boolean isEmpty() {
    return subjects.isEmpty() && resources.isEmpty();
  }
}
