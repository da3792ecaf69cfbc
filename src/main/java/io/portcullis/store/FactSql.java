package io.portcullis.store;

/**
 * SQL expressions that gather a fact's rows into the JSON text that a policy file has for it, so
 * that any number of facts cost one statement. What is unset or empty is left out.
 */
public final class FactSql {
  private static final String EXPIRES =
      "to_json((to_json(expires AT TIME ZONE 'UTC') #>> '{}') || 'Z')";
  private static final String LABEL = member("label", "to_json(label)");
  private static final String DESCRIPTION = member("description", "to_json(description)");
  private static final String ATTRIBUTES = member("attributes", "attributes");
  private static final String DISABLED = member("disabled", "nullif(disabled, false)");
  private static final String WHEN = member("when", "to_json(condition)");
  private static final String OF_ROLE = " WHERE (scope, role) = (r.scope, r.role)";
  private static final String OF_SUBJECT = " WHERE (subject, scope) = (s.subject, s.scope)";
  private static final String OF_FEATURE = " WHERE feature = f.feature";

  /** For a row {@code r} of {@code roles}. */
  private static final String ROLE =
      object(
          LABEL,
          DESCRIPTION,
          member("inherits", list("to_json(parent)", "role_parents" + OF_ROLE)),
          member("capabilities", list("to_json(capability)", "role_capabilities" + OF_ROLE)),
          grants("allow", "role_grants" + OF_ROLE),
          grants("deny", "role_grants" + OF_ROLE),
          member("guard", "to_json(guard)"),
          member("system", "nullif(system, false)"));

  /** The global definitions. */
  public static final String CATALOG =
      object(
          member("permissions", map("spelling", object(LABEL, DESCRIPTION), "permissions")),
          member("capabilities", map("capability", capability(), "capabilities c")),
          member("roles", map("role", ROLE, "roles r WHERE scope = ''")),
          member("features", map("feature", feature(), "features f")),
          member("constraints", "SELECT " + constraints() + " FROM role_constraints"));

  /** For a row {@code t} of {@code scopes}. */
  public static final String TENANT =
      object(
          LABEL,
          DESCRIPTION,
          DISABLED,
          ATTRIBUTES,
          member("flags", map("feature", "enabled", "tenant_flags WHERE scope = t.scope")),
          member("roles", map("role", ROLE, "roles r WHERE scope = t.scope")));

  /** For a row {@code s} of {@code subjects}. */
  public static final String HOLDINGS =
      object(
          DISABLED,
          ATTRIBUTES,
          member("roles", list(assignment("role"), "subject_roles" + OF_SUBJECT)),
          member(
              "capabilities", list(assignment("capability"), "subject_capabilities" + OF_SUBJECT)),
          grants("allow", "subject_grants" + OF_SUBJECT),
          grants("deny", "subject_grants" + OF_SUBJECT),
          member("flags", map("feature", "enabled", "subject_flags" + OF_SUBJECT)));

  /** For a row of {@code resources}. */
  public static final String RESOURCE = object(ATTRIBUTES);

  private FactSql() {}

  private static String capability() {
    return object(
        LABEL, DESCRIPTION, grants("allow", "capability_grants WHERE capability = c.capability"));
  }

  private static String feature() {
    return object(
        LABEL,
        DESCRIPTION,
        member("permissions", list("to_json(pattern)", "feature_permissions" + OF_FEATURE)),
        member("roles", list("to_json(role)", "feature_roles" + OF_FEATURE)),
        WHEN,
        member("enabled", "enabled"));
  }

  private static String constraints() {
    String sets =
        """
        (SELECT set_number AS place, json_agg(role ORDER BY place) AS roles
         FROM exclusive_roles GROUP BY set_number) sets
        """;
    return object(
        member("exclusiveRoles", list("roles", sets)),
        member("maxRoles", "max_roles"),
        member("keepOneRole", "nullif(keep_one_role, false)"));
  }

  private static String grants(String effect, String rows) {
    String full =
        object(
            member("permission", "to_json(pattern)"),
            member("object", "to_json(object)"),
            WHEN,
            member("expires", EXPIRES));
    String grant = plainOrFull("pattern", "object, condition, expires", full);
    return member(effect, list(grant, rows + " AND effect = '" + effect + "'"));
  }

  private static String assignment(String column) {
    String full = object(member(column, "to_json(" + column + ")"), member("expires", EXPIRES));
    return plainOrFull(column, "expires", full);
  }

  private static String plainOrFull(String column, String extras, String full) {
    return "CASE WHEN num_nonnulls(%s) = 0 THEN to_json(%s)::text ELSE %s END"
        .formatted(extras, column, full);
  }

  /** Null if the value is, and {@link #object} then skips it. */
  private static String member(String key, String value) {
    return "'\"%s\":' || (%s)::text".formatted(key, value);
  }

  private static String object(String... members) {
    return "'{' || concat_ws(',', %s) || '}'".formatted(String.join(", ", members));
  }

  private static String list(String item, String rows) {
    return "SELECT '[' || string_agg((%s)::text, ',' ORDER BY place) || ']' FROM %s"
        .formatted(item, rows);
  }

  /**
   * Sorts by an expression, or a small table would be walked whole by an index on the key alone.
   */
  private static String map(String key, String value, String rows) {
    return """
        SELECT '{' || string_agg(to_json(%s)::text || ':' || (%s)::text, ',' ORDER BY (%s || '') COLLATE "C")
          || '}' FROM %s
        """
        .formatted(key, value, key, rows);
  }
}
