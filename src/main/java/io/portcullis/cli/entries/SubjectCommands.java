package io.portcullis.cli.entries;

import io.portcullis.cli.client.NodeOptions;
import io.portcullis.cli.client.QueryString;
import io.portcullis.cli.terminal.Exit;
import io.portcullis.cli.terminal.Table;
import io.portcullis.cli.terminal.Terminal;
import io.portcullis.json.Node;
import io.portcullis.policy.Text;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "subject", description = "Manages what subjects hold.")
public final class SubjectCommands extends EntryCommands.WithLists {
  SubjectCommands(Terminal terminal) {
    super(terminal, "subjects", "name", "value.roles", "value.capabilities", "value.disabled");
  }

  @Command(
      name = "disable",
      description = "Refuses a subject everything in a tenant, or everywhere.")
  int disable(
      @Mixin WriteOptions write,
      @Mixin ScopeOption scope,
      @Parameters(paramLabel = "NAME") String name) {
    return patch(write, scope, name, Map.of("disabled", true));
  }

  @Command(name = "enable", description = "Undoes disable.")
  int enable(
      @Mixin WriteOptions write,
      @Mixin ScopeOption scope,
      @Parameters(paramLabel = "NAME") String name) {
    return patch(write, scope, name, Map.of("disabled", false));
  }

  @Command(name = "effective", description = "Lists a subject's grants, and where each comes from.")
  int effective(
      @Mixin NodeOptions node,
      @Mixin ScopeOption scope,
      @Parameters(paramLabel = "NAME") String name) {
    node.print(
        terminal,
        node.connect(terminal).get(path(scope, name) + "/effective"),
        this::printEffective);
    return Exit.DONE;
  }

  @Command(name = "tenants", description = "Lists the tenants that record a subject.")
  int tenants(
      @Mixin ListOptions list,
      @Option(
              names = "--role",
              paramLabel = "ROLE",
              description = "Instead, those in which it holds this.")
          @Nullable String role,
      @Option(
              names = "--permission",
              paramLabel = "P",
              description = "Instead, those in which it is allowed this.")
          @Nullable String permission,
      @Parameters(paramLabel = "NAME") String name) {
    return list.print(
        terminal,
        path(new ScopeOption(), name) + "/tenants",
        new QueryString().with("role", role).with("permission", permission),
        List.of("name", "roles"));
  }

  private void printEffective(Node answer) {
    Table table = new Table("EFFECT", "GRANT", "THROUGH");
    for (String effect : List.of("allow", "deny")) {
      for (Node grant : answer.get(effect).items()) {
        table.add(
            effect,
            ListOptions.describeItem(grant),
            String.join(" → ", grant.get("via").texts(step -> step)));
      }
    }
    table.print(terminal.out());
    if (!answer.get("barred").isAbsent()) {
      terminal.warn("everything is refused here: " + answer.get("barred").text());
    }
    for (Node permission : answer.get("permissions").items()) {
      if ("feature_off".equals(permission.get("reason").text())) {
        terminal.warn(
            Text.quote(String.valueOf(permission.get("name").text()))
                + " is behind a feature that is off");
      }
    }
  }
}
