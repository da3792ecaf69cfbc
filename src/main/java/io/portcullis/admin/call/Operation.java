package io.portcullis.admin.call;

import io.portcullis.policy.Permission;
import io.portcullis.policy.Requirement;
import io.vertx.core.Future;
import io.vertx.core.http.HttpMethod;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * One call of the admin API.
 *
 * @param path with {@code {name}} for each parameter
 * @param requirement what a caller without the admin token must meet in the scope addressed
 */
public record Operation(
    HttpMethod method,
    String path,
    Requirement requirement,
    int mostBodyBytes,
    Function<AdminRequest, Future<Reply>> handler) {

  private static final int DEFAULT_BODY_BYTES = 1 << 20;

  /** An operation under {@code /v1}, guarded by a permission under {@code portcullis}. */
  public static Operation of(
      HttpMethod method,
      String path,
      String permission,
      Function<AdminRequest, Future<Reply>> handler) {
    return of(method, path, needing(permission), handler);
  }

  public static Operation of(
      HttpMethod method,
      String path,
      Requirement requirement,
      Function<AdminRequest, Future<Reply>> handler) {
    return new Operation(method, "/v1" + path, requirement, DEFAULT_BODY_BYTES, handler);
  }

  /** The requirement of a permission under {@code portcullis}, such as {@code roles.read}. */
  public static Requirement needing(String permission) {
    return new Requirement.HasPermission(
        Permission.parse(Permission.RESERVED + "." + permission), null);
  }

  public Operation withBodyUpTo(int bytes) {
    return new Operation(method, path, requirement, bytes, handler);
  }

  /** This operation for the global scope, and again for a tenant. */
  public Stream<Operation> inEveryScope() {
    return Stream.of(this, inTenant());
  }

  Operation inTenant() {
    return new Operation(
        method,
        path.replaceFirst("/v1", "/v1/tenants/{tenant}"),
        requirement,
        mostBodyBytes,
        handler);
  }
}
