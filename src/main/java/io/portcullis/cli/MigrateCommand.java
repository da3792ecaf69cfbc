package io.portcullis.cli;

import io.portcullis.cli.terminal.ConfigOption;
import io.portcullis.cli.terminal.Exit;
import io.portcullis.cli.terminal.Plural;
import io.portcullis.cli.terminal.Terminal;
import io.portcullis.config.GatewayConfig;
import io.portcullis.embedded.EmbeddedStores;
import io.portcullis.store.postgres.Migrations;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "migrate",
    description = "Upgrades the database's schema ahead of a rollout. A starting node does it too.")
final class MigrateCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Mixin private final ConfigOption configOption = new ConfigOption();

  MigrateCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    Migrations.Outcome outcome = migrate(configOption.read(terminal));
    terminal
        .out()
        .printf(
            "The schema is at version %s; %s applied.%n",
            outcome.version(), Plural.of(outcome.applied(), "migration"));
    return Exit.DONE;
  }

  private static Migrations.Outcome migrate(GatewayConfig config) {
    if (config.postgres() != null) {
      return Migrations.migrate(config.postgres().url());
    }
    try (EmbeddedStores stores = EmbeddedStores.start(config.dataDir(), false)) {
      return Migrations.migrate(stores.postgresUrl());
    }
  }
}
