package io.portcullis.cli.entries;

import io.portcullis.cli.client.NodeOptions;
import io.portcullis.cli.client.QueryString;
import io.portcullis.cli.terminal.Exit;
import io.portcullis.cli.terminal.Table;
import io.portcullis.cli.terminal.Terminal;
import io.portcullis.policy.InvalidValueException;
import io.portcullis.policy.Text;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The subcommands that every kind of entry has. */
abstract class EntryCommands {
  final Terminal terminal;
  private final String collection;
  private final List<String> columns;

  /** Takes the kind's name in the API's paths, and the fields that its list shows. */
  EntryCommands(Terminal terminal, String collection, String... columns) {
    this.terminal = terminal;
    this.collection = collection;
    this.columns = List.of(columns);
  }

  @Command(name = "list", description = "Lists them by name.")
  int list(
      @Mixin ListOptions list,
      @Mixin ScopeOption scope,
      @Option(
              names = "--search",
              paramLabel = "TEXT",
              description = "Only names that contain this.")
          @Nullable String search) {
    return list.print(
        terminal, collection(scope, false), new QueryString().with("search", search), columns);
  }

  @Command(name = "show", description = "Prints one.")
  int show(
      @Mixin NodeOptions node,
      @Mixin ScopeOption scope,
      @Parameters(paramLabel = "NAME") String name) {
    node.print(
        terminal,
        node.connect(terminal).get(ScopeOption.entry(collection(scope, false), name)),
        entry -> {
          Table table = new Table("name", Text.oneLine(name));
          entry.members().forEach(member -> table.add(member.key(), ListOptions.describe(member)));
          table.print(terminal.out());
        });
    return Exit.DONE;
  }

  @Command(name = "update", description = "Changes the parts that are given, and keeps the rest.")
  int update(
      @Mixin WriteOptions write,
      @Mixin ScopeOption scope,
      @Mixin FieldOptions fields,
      @Parameters(paramLabel = "NAME") String name) {
    return patch(write, scope, name, fields.body());
  }

  @Command(name = "delete", description = "Deletes one. If it is in use, says who uses it.")
  int delete(
      @Mixin WriteOptions write,
      @Mixin ScopeOption scope,
      @Option(names = "--force", description = "Deletes it even so, and takes it from its users.")
          boolean force,
      @Parameters(paramLabel = "NAME") String name) {
    return write.send(
        terminal,
        UnaryOperator.identity(),
        "DELETE",
        path(scope, name),
        new QueryString().with("force", force),
        Map.of());
  }

  int putNew(WriteOptions write, ScopeOption scope, String name, Map<String, ?> body) {
    return write.send(
        terminal,
        client -> client.withHeader("If-None-Match", "*"),
        "PUT",
        path(scope, name),
        new QueryString(),
        body);
  }

  int patch(WriteOptions write, ScopeOption scope, String name, Map<String, ?> body) {
    return write.send(terminal, "PATCH", path(scope, name), body);
  }

  int holders(ListOptions list, ScopeOption scope, String kind, String name, boolean lacks) {
    return list.print(
        terminal,
        scope.path("holders"),
        new QueryString().with(kind, name).with("lacks", lacks),
        List.of("name", "roles"));
  }

  /** The path for a write. */
  String path(ScopeOption scope, String name) {
    return ScopeOption.entry(collection(scope, true), name);
  }

  private String collection(ScopeOption scope, boolean writing) {
    boolean perScope = collection.equals("roles") || collection.equals("subjects");
    if (scope.tenant() != null && !perScope && (writing || collection.equals("tenants"))) {
      throw new InvalidValueException(collection + " are global; leave --tenant out");
    }
    return scope.path(collection);
  }

  /** Adds {@code create} for a kind that has no lists. */
  abstract static class Plain extends EntryCommands {
    Plain(Terminal terminal, String collection, String... columns) {
      super(terminal, collection, columns);
    }

    @Command(name = "create", description = "Adds one that does not exist.")
    int create(
        @Mixin WriteOptions write,
        @Mixin ScopeOption scope,
        @Mixin FieldOptions fields,
        @Parameters(paramLabel = "NAME") String name) {
      return putNew(write, scope, name, fields.body());
    }
  }

  /** Adds the subcommands of a kind that has lists. */
  abstract static class WithLists extends EntryCommands {
    WithLists(Terminal terminal, String collection, String... columns) {
      super(terminal, collection, columns);
    }

    @Command(name = "create", description = "Adds one that does not exist.")
    int create(
        @Mixin WriteOptions write,
        @Mixin ScopeOption scope,
        @Mixin FieldOptions fields,
        @Mixin ItemOptions items,
        @Parameters(paramLabel = "NAME") String name) {
      Map<String, Object> body = fields.body();
      body.putAll(items.lists());
      return putNew(write, scope, name, body);
    }

    @Command(name = "add", description = "Adds items to its lists.")
    int add(
        @Mixin WriteOptions write,
        @Mixin ScopeOption scope,
        @Mixin ItemOptions items,
        @Parameters(paramLabel = "NAME") String name) {
      return write.send(terminal, "POST", path(scope, name) + "/add", items.someLists());
    }

    @Command(name = "remove", description = "Removes items from its lists.")
    int remove(
        @Mixin WriteOptions write,
        @Mixin ScopeOption scope,
        @Mixin ItemOptions items,
        @Parameters(paramLabel = "NAME") String name) {
      return write.send(terminal, "POST", path(scope, name) + "/remove", items.someLists());
    }

    @Command(name = "replace", description = "Replaces each list of which an item is given.")
    int replace(
        @Mixin WriteOptions write,
        @Mixin ScopeOption scope,
        @Mixin ItemOptions items,
        @Parameters(paramLabel = "NAME") String name) {
      return patch(write, scope, name, items.someLists());
    }

    @Command(name = "clear", description = "Empties lists.")
    int clear(
        @Mixin WriteOptions write,
        @Mixin ScopeOption scope,
        @Parameters(index = "0", paramLabel = "NAME") String name,
        @Parameters(
                index = "1..*",
                arity = "1..*",
                paramLabel = "LIST",
                description = "roles, inherits, capabilities, allow, deny or permissions.")
            List<String> lists) {
      return patch(
          write,
          scope,
          name,
          lists.stream().distinct().collect(Collectors.toMap(list -> list, list -> List.of())));
    }
  }
}
