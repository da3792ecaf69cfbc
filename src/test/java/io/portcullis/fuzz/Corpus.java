package io.portcullis.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.portcullis.format.JsonText;
import io.portcullis.json.Document;
import io.portcullis.json.Node;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Seeds and words from the files in {@code conf/}, so that they follow the formats. */
final class Corpus {
  /** Values that lie on some edge, whatever the format. */
  static final List<String> EDGES =
      words(
          "null true {} [] \"\" -1 1e999 9223372036854775808 \\u0000 \\ud800 \\n \u00df \u0130 \u2028"
              + " \ud83d\ude00 %00 %zz {id} {action} {{ ** 9999-12-31T23:59:60Z +23:59");

  /** The grammar of conditions. */
  static final List<String> CEL =
      words(
          "subject.id subject.roles subject.claims tenant.attributes resource.attributes context"
              + " request.params now .exists(x, .all(x, .map(x, .filter(x, .matches(' has( size("
              + " duration(' timestamp(' int( string( dyn( == && || ! ? [0] 1u b' r' .getHours('");

  private Corpus() {}

  static List<String> words(String spaced) {
    return List.of(spaced.split(" ", -1));
  }

  @SafeVarargs
  static List<String> all(List<String>... lists) {
    List<String> all = new ArrayList<>();
    for (List<String> list : lists) {
      all.addAll(list);
    }
    return all;
  }

  static List<byte[]> bytes(List<String> texts) {
    return texts.stream().distinct().map(text -> text.getBytes(UTF_8)).toList();
  }

  /** Every value that a key has in a file, at any depth, as JSON. */
  static List<String> values(String file, String key) {
    return find(root(file), key).map(node -> JsonText.compact(node.value())).toList();
  }

  /** Every string that stands under a key in a file, alone or in a list. */
  static List<String> texts(String file, String key) {
    return find(root(file), key)
        .flatMap(node -> node.isList() ? node.items().stream() : Stream.of(node))
        .filter(Node::isText)
        .map(Node::text)
        .toList();
  }

  /** Each file whole, and each of its sections alone, where a change is likelier to count. */
  static List<String> documents(String... files) {
    List<String> documents = new ArrayList<>();
    for (String file : files) {
      Map<String, Object> sections = root(file).values();
      documents.add(JsonText.compact(sections));
      sections.forEach(
          (key, value) -> documents.add(JsonText.compact(Collections.singletonMap(key, value))));
    }
    return documents;
  }

  /** The keys and the listed values of a JSON Schema. */
  static List<String> vocabulary(String schema) {
    List<String> keys =
        find(root(schema), "properties")
            .flatMap(node -> node.members().stream())
            .map(member -> '"' + member.key() + "\":")
            .distinct()
            .toList();
    return all(keys, texts(schema, "enum"), EDGES);
  }

  private static Node root(String file) {
    return Document.read(Path.of(file)).root();
  }

  private static Stream<Node> find(Node node, String key) {
    Collection<Node> inside =
        node.isObject() ? node.members() : node.isList() ? node.items() : List.of();
    return Stream.concat(
        node.key().equals(key) ? Stream.of(node) : Stream.empty(),
        inside.stream().flatMap(part -> find(part, key)));
  }
}
