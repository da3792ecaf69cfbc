package io.portcullis.cli.audit;

import picocli.CommandLine.Command;

@Command(
    name = "audit",
    description = "Shows changes and decisions.",
    subcommands = {AuditChangesCommand.class, AuditDecisionsCommand.class})
public final class AuditCommands {}
