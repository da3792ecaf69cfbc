package io.portcullis.admin.call;

import io.portcullis.policy.Caller;
import org.jspecify.annotations.Nullable;

/**
 * Who is calling the admin API.
 *
 * @param caller null for the bearer of the admin token, who may do anything
 */
public record Principal(@Nullable Caller caller) {
  static final Principal ADMIN_TOKEN = new Principal(null);

  /** The name in the change log. A subject's always has a colon, so none can pose as the token. */
  public String name() {
    return caller == null ? "admin-token" : caller.subject().toString();
  }
}
