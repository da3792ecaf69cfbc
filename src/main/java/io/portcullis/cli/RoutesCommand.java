package io.portcullis.cli;

import io.portcullis.cli.terminal.ConfigOption;
import io.portcullis.cli.terminal.Exit;
import io.portcullis.cli.terminal.Table;
import io.portcullis.cli.terminal.Terminal;
import io.portcullis.config.RouteConfig;
import io.portcullis.policy.InvalidValueException;
import io.portcullis.routing.RouteTable;
import io.portcullis.routing.Routing;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "routes",
    description = "Prints the route table, or says which route a request takes and why.")
final class RoutesCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Mixin private final ConfigOption configOption = new ConfigOption();

  @Parameters(index = "0", arity = "0..1", paramLabel = "METHOD", description = "Such as GET.")
  private @Nullable String method;

  @Parameters(index = "1", arity = "0..1", paramLabel = "PATH", description = "A path or a URL.")
  private @Nullable String path;

  @Option(names = "--host", paramLabel = "HOST", description = "The request's Host header.")
  private @Nullable String host;

  RoutesCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    RouteTable routes = RouteTable.of(configOption.read(terminal));
    if (method == null) {
      print(routes.routes());
      return Exit.DONE;
    }
    if (path == null) {
      throw new InvalidValueException("give a method and a path, as in: routes GET /posts/7");
    }
    String verb = method.toUpperCase(Locale.ROOT);
    routes.explain(verb, host, path).forEach(terminal.out()::println);
    Routing routing = routes.resolve(verb, host, RouteTable.asSent(path), header -> null);
    return routing instanceof Routing.Matched ? Exit.DONE : Exit.DENIED;
  }

  private void print(List<RouteConfig> routes) {
    Table table = new Table("METHODS", "PATH", "UPSTREAM", "TENANT", "REQUIRES");
    for (RouteConfig route : routes) {
      table.add(
          route.methods().isEmpty() ? "any" : String.join(",", route.methods()),
          Objects.toString(route.host(), "") + route.path(),
          route.upstream().name(),
          route.tenant().key(),
          route.requirement() + (route.shadow() ? " (shadow)" : ""));
    }
    table.print(terminal.out());
  }
}
