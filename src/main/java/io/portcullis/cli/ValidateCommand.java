package io.portcullis.cli;

import io.portcullis.cli.terminal.ConfigOption;
import io.portcullis.cli.terminal.Exit;
import io.portcullis.cli.terminal.Plural;
import io.portcullis.cli.terminal.Terminal;
import io.portcullis.config.GatewayConfig;
import io.portcullis.config.RouteConfig;
import io.portcullis.extension.Installed;
import io.portcullis.format.PolicyFile;
import io.portcullis.format.PolicyWarnings;
import io.portcullis.json.InvalidDocumentException;
import io.portcullis.json.Problem;
import io.portcullis.policy.Policy;
import io.portcullis.policy.Scope;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "validate",
    description = "Checks a config file and its policy, with no server or database.")
final class ValidateCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Mixin private final ConfigOption configOption = new ConfigOption();

  @Option(
      names = "--policy",
      paramLabel = "FILE",
      description = "The policy to check the routes against (default: the config's seed).")
  private @Nullable Path policyFile;

  @Option(names = "--strict", description = "Takes warnings for errors.")
  private boolean strict;

  ValidateCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    GatewayConfig config = configOption.read(terminal);
    List<Problem> warnings = new ArrayList<>(config.warnings());
    try (Installed extensions = Installed.beside(config, List.of())) {
      warnings.addAll(extensions.warningsAbout(config));
    }
    Path file = policyFile != null ? policyFile : config.seed();
    if (file != null) {
      PolicyFile policy = PolicyFile.read(file, System.currentTimeMillis());
      warnings.addAll(unknownNames(config, policy.policy()));
      warnings.addAll(config.featureSources().warningsAgainst(policy.policy().catalog()));
      warnings.addAll(policy.warnings());
    }
    if (strict && !warnings.isEmpty()) {
      throw new InvalidDocumentException(warnings);
    }
    warnings.forEach(terminal::warn);
    terminal
        .out()
        .printf(
            "Valid: %s, %s, %s.%n",
            Plural.of(config.routes().size(), "route"),
            Plural.of(config.upstreams().size(), "upstream"),
            Plural.of(warnings.size(), "warning"));
    return Exit.DONE;
  }

  private static List<Problem> unknownNames(GatewayConfig config, Policy policy) {
    PolicyWarnings known = PolicyWarnings.of(policy);
    List<Problem> found = new ArrayList<>();
    for (RouteConfig route : config.routes()) {
      known.about(route.requirement()).forEach(it -> found.add(route.location().problem(it)));
    }
    for (String role : config.tenancy().rules().bypassRoles()) {
      if (!policy.catalog().roles().containsKey(role)) {
        found.add(
            config
                .tenancy()
                .location()
                .problem(policy.definitions(Scope.GLOBAL).unknownRole(role)));
      }
    }
    return found;
  }
}
