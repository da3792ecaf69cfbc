package io.portcullis.bench;

import static java.util.stream.Collectors.joining;

import com.nimbusds.jose.JOSEException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Writes the config, policy, keys and requests of {@code scripts/bench}. */
public final class Workload {
  private static final int CALLERS = 1000;

  private final int routes;
  private final int tenants;
  private final Issuer issuer = new Issuer();

  private Workload(int routes, int tenants) throws JOSEException {
    this.routes = routes;
    this.tenants = tenants;
  }

  /** The arguments are a folder, and how many routes, tenants and single-use tokens there are. */
  public static void main(String[] args) throws IOException, JOSEException {
    new Workload(Integer.parseInt(args[1]), Integer.parseInt(args[2]))
        .write(Path.of(args[0]), Integer.parseInt(args[3]));
  }

  private void write(Path folder, int singleUse) throws IOException, JOSEException {
    Files.writeString(folder.resolve("keys.json"), issuer.publicKeySet());
    Files.writeString(folder.resolve("key.pem"), issuer.publicKeyPem());
    Files.writeString(folder.resolve("gateway.template"), config());
    Files.writeString(folder.resolve("policy.json"), policy());
    Files.write(folder.resolve("requests.txt"), requests(0, CALLERS));
    Files.write(folder.resolve("single-use.txt"), requests(CALLERS, singleUse));
  }

  private List<String> requests(int from, int count) {
    return IntStream.range(from, from + count).parallel().mapToObj(this::request).toList();
  }

  private String request(int serial) {
    int caller = serial % CALLERS;
    String tenant = "t" + spread(caller, tenants);
    return "/m%d/%d %s %s"
        .formatted(
            spread(caller, routes), caller + 1, tenant, issuer.token("u" + caller, tenant, serial));
  }

  /** Spreads the callers evenly over so many routes or tenants. */
  private static int spread(int caller, int places) {
    return caller * places / CALLERS;
  }

  private String config() {
    String route =
        """
        {"path": "/m%1$d/{id:int}", "upstream": "app",
         "require": {"permission": "m%1$d.{action}", "object": "item:{id}"}}""";
    return """
        {"listen": {"port": @PORT@}, "admin": {"port": @ADMIN@}, "seed": "policy.json", "tenancy": {},
         "authenticators": {"login": {"type": "jwt", "issuer": "bench", "audience": "app", "jwksFile": "keys.json"}},
         "upstreams": {"app": {"urls": ["http://127.0.0.1:@UPSTREAM@"]}},
         "routes": [%s]}
        """
        .formatted(list(IntStream.range(0, routes), route::formatted));
  }

  /** Each caller is an editor with 1,000 grants, and is let in by the viewer's wildcard. */
  private String policy() {
    return """
        {"roles": {"viewer": {"allow": ["*.view"], "deny": ["billing.**"]},
                   "editor": {"inherits": ["viewer"], "allow": [%s]}},
         "tenants": {%s}}
        """
        .formatted(
            list(IntStream.range(0, 1000), "\"m%d.update\""::formatted),
            list(IntStream.range(0, tenants), this::tenant));
  }

  private String tenant(int tenant) {
    IntStream members = IntStream.range(0, CALLERS).filter(it -> spread(it, tenants) == tenant);
    return "\"t%d\": {\"subjects\": {%s}}"
        .formatted(tenant, list(members, "\"user:u%d\": {\"roles\": [\"editor\"]}"::formatted));
  }

  private static String list(IntStream numbers, IntFunction<String> item) {
    return numbers.mapToObj(item).collect(joining(",\n"));
  }
}
