package io.portcullis.policy;

import static io.portcullis.policy.Text.quote;

import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The forms of requirement that take one name, into which a route can insert values. */
public enum NamedForm {
  PERMISSION("permission"),
  PERMISSION_MATCHING("permissionMatching"),
  ROLE("role"),
  CAPABILITY("capability"),
  FEATURE("feature"),
  SCOPE("scope");

  private final String key;

  NamedForm(String key) {
    this.key = key;
  }

  /** The form's key in JSON. */
  public String key() {
    return key;
  }

  /** Makes the requirement. Only {@link #PERMISSION} uses the object. */
  public Requirement of(String name, @Nullable ObjectId object) {
    return switch (this) {
      case PERMISSION -> new Requirement.HasPermission(Permission.parse(name), object);
      case PERMISSION_MATCHING ->
          new Requirement.HasPermissionMatching(PermissionPattern.parse(name));
      case ROLE -> new Requirement.HasRole(Names.name(key, name));
      case CAPABILITY -> new Requirement.HasCapability(Names.name(key, name));
      case FEATURE -> new Requirement.FeatureOn(Names.name(key, name));
      case SCOPE -> new Requirement.HasScope(Names.id(key, name));
    };
  }

  /** Makes the requirement from templates, refusing a value that would change their shape. */
  Requirement fill(Template name, @Nullable Template object, UnaryOperator<String> values) {
    boolean segmented = this == PERMISSION || this == PERMISSION_MATCHING;
    String filled = name.fill(segmented ? hole -> plainSegment(values.apply(hole)) : values);
    return of(filled, object == null ? null : fillObject(object, values));
  }

  private static String plainSegment(String value) {
    if (!Permission.isPlainSegment(value)) {
      throw new InvalidValueException(
          quote(value) + " is not one plain segment, so it cannot be inserted into a permission");
    }
    return value;
  }

  /** The template's own colon has to stay the first, or a value could choose another type. */
  private static ObjectId fillObject(Template object, UnaryOperator<String> values) {
    for (int i = 0; i < object.names().size() && !object.literals().get(i).contains(":"); i++) {
      String value = values.apply(object.names().get(i));
      if (value.contains(":")) {
        throw new InvalidValueException(
            quote(value) + " holds a colon, so it cannot be inserted into an object's type");
      }
    }
    return ObjectId.parse(object.fill(values));
  }
}
