package io.portcullis.bench;

import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.apache.shiro.authz.AuthorizationInfo;
import org.apache.shiro.authz.Permission;
import org.apache.shiro.authz.SimpleAuthorizationInfo;
import org.apache.shiro.authz.permission.WildcardPermission;
import org.apache.shiro.realm.SimpleAccountRealm;
import org.apache.shiro.subject.PrincipalCollection;
import org.apache.shiro.subject.SimplePrincipalCollection;

/**
 * Shiro at its best: the realm is asked directly, and has the subject's permissions parsed and
 * flattened into one list. A stock realm would copy them into a new set for each decision.
 */
public class ShiroBenchmark extends Decisions<Permission> {
  private final PrincipalCollection alice = new SimplePrincipalCollection("alice", "benchmark");
  private ReadyRealm realm;

  @Override
  void load(Grants held) {
    realm =
        new ReadyRealm(
            Stream.of(Grants.Way.DIRECT, Grants.Way.WILDCARD, Grants.Way.INHERITED)
                .flatMap(way -> held.held(way).stream())
                .map(this::prepare)
                .toList());
  }

  @Override
  Permission prepare(String permission) {
    return new WildcardPermission(permission.replace('.', ':'), true);
  }

  @Override
  boolean allows(Permission question) {
    return realm.isPermitted(alice, question);
  }

  private static final class ReadyRealm extends SimpleAccountRealm {
    private final AuthorizationInfo info = new SimpleAuthorizationInfo();
    private final List<Permission> permissions;

    ReadyRealm(List<Permission> permissions) {
      this.permissions = permissions;
    }

    @Override
    protected AuthorizationInfo getAuthorizationInfo(PrincipalCollection principals) {
      return info;
    }

    @Override
    protected Collection<Permission> getPermissions(AuthorizationInfo unused) {
      return permissions;
    }
  }
}
