package io.portcullis.admin.authzen;

import io.portcullis.engine.Circumstances;
import io.portcullis.gate.Gate;
import io.portcullis.policy.AddressRanges;
import io.portcullis.policy.InvalidValueException;
import io.portcullis.policy.ObjectId;
import io.portcullis.policy.Permission;
import io.portcullis.policy.Requirement;
import io.portcullis.policy.Scope;
import io.portcullis.policy.SubjectId;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Whether a subject may do something to a resource, in the terms of the model. */
record AuthZenQuery(
    SubjectId subject, String action, ObjectId resource, Scope scope, Circumstances circumstances) {

  /** The part of a query that a search leaves open. */
  enum Part {
    SUBJECT,
    RESOURCE,
    ACTION;

    String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Stands for the open part until {@link #with} fills it in. */
  private static final String OPEN = "_";

  /**
   * Reads a request, or one item of a batch.
   *
   * @param outer the scope that the whole call names
   * @throws InvalidValueException if a part is missing or malformed
   */
  static AuthZenQuery read(AuthZenObject body, Scope outer, @Nullable Part open) {
    AuthZenObject subject = body.object("subject");
    AuthZenObject resource = body.object("resource");
    AuthZenObject action =
        open == Part.ACTION ? new AuthZenObject("action", Map.of()) : body.object("action");
    Map<String, Object> context = body.attributes("context").values();
    String address =
        context.get("ip") instanceof String ip && AddressRanges.isAddress(ip) ? ip : null;
    Circumstances.Overlays overlays =
        new Circumstances.Overlays(
            subject.attributes("properties"),
            resource.attributes("properties"),
            action.attributes("properties"));
    return new AuthZenQuery(
        new SubjectId(subject.text("type"), open == Part.SUBJECT ? OPEN : subject.text("id")),
        open == Part.ACTION ? OPEN : action.text("name"),
        new ObjectId(resource.text("type"), open == Part.RESOURCE ? OPEN : resource.text("id")),
        scopeOf(body, outer),
        Circumstances.ofCheck(address, context).withOverlays(overlays));
  }

  /** The scope of {@code context.tenant}, which may not contradict a tenant named further out. */
  static Scope scopeOf(AuthZenObject body, Scope outer) {
    return agreed(outer, Scope.of(body.objectOrEmpty("context").textOrNull("tenant")));
  }

  static Scope agreed(Scope one, Scope other) {
    if (!one.isGlobal() && !other.isGlobal() && !one.equals(other)) {
      throw new InvalidValueException("the request names both " + one + " and " + other);
    }
    return one.isGlobal() ? other : one;
  }

  AuthZenQuery with(Part part, String name) {
    return new AuthZenQuery(
        part == Part.SUBJECT ? new SubjectId(subject.guard(), name) : subject,
        part == Part.ACTION ? name : action,
        part == Part.RESOURCE ? new ObjectId(resource.type(), name) : resource,
        scope,
        circumstances);
  }

  boolean isAboutARoute() {
    return resource.type().equals("route");
  }

  /** What has to be decided. It may search the route table, so keep it off the event loops. */
  AuthZenPlan plan(Gate gate) {
    if (isAboutARoute()) {
      return new AuthZenRoutes(gate).plan(this);
    }
    Permission permission = Permission.parse(resource.type() + "." + action);
    return new AuthZenPlan.Ask(
        subject, scope, new Requirement.HasPermission(permission, resource), circumstances, null);
  }
}
