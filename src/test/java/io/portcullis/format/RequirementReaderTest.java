package io.portcullis.format;

import static org.assertj.core.api.Assertions.assertThat;

import io.portcullis.json.Node;
import io.portcullis.policy.Limits;
import io.portcullis.policy.Requirement;
import io.portcullis.testing.Schemas;
import java.util.Collections;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RequirementReaderTest {
  private static @Nullable Requirement forRoute(Node node) {
    return RequirementReader.readForRoute(node, Set.of("id", "action"));
  }

  private static boolean schemaAccepts(String json) {
    return Schemas.accepts("requirement", json.replace('\'', '"'));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '`',
      textBlock =
          """
          'public' => public
          'authenticated' => authenticated
          {'permission': 'posts.edit', 'object': 'post:7'} => permission posts.edit on post:7
          {'permission': 'a.{b}', 'object': null, 'role': null} => permission a.{b}
          {'permissionMatching': 'users.*'} => permissionMatching users.*
          {'exactRoles': ['b', 'a']} => exactRoles [a, b]
          {'exactRoles': []} => exactRoles []
          {'all': [{'capability': 'a'}, {'not': {'feature': 'b'}}]} => all(capability a, not(feature b))
          {'any': [{'scope': 'a:b'}, {'role': 'c'}, 'authenticated']} => any(scope a:b, role c, authenticated)
          {'ip': ['192.0.2.0/24', '2001:db8::/32']} => ip 192.0.2.0/24, 2001:db8::/32
          {'time': {'from': '00:00', 'to': '24:00'}} => time 00:00-24:00 UTC
          {'time': {'from': '22:00:30', 'to': '06:00', 'days': ['mon'], 'zone': 'Europe/Berlin'}} => time 22:00:30-06:00 on mon Europe/Berlin
          {'when': '1 < 2'} => when 1 < 2
          'role:admin' => role admin
          'permission:posts:edit|edit articles' => any(permission posts:edit, permission edit articles)
          'role_or_permission:a' => any(role a, permission a)
          """)
  void readerAndSchemaAccept(String json, String expected) {
    assertThat(Samples.read(json, RequirementReader::read)).hasToString(expected);
    assertThat(schemaAccepts(json)).isTrue();
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '`',
      textBlock =
          """
          'pubic' => did you mean "public"?
          'posts.edit' => is not a requirement
          true => text in double quotes
          ['role:a'] => a list is not a requirement
          {} => the requirement is empty
          {'not': null} => the requirement is empty
          {'rol': 'a'} => did you mean "role"?
          {'role': 'a', 'permission': 'b'} => has permission and role
          {'role': 'a', 'object': 'b:1'} => goes only with "permission"
          {'permission': 'a.*'} => use permissionMatching
          {'permission': 'a', 'object': '7'} => has no type
          {'any': ['role:a', 'public']} => stands alone
          {'not': 'public'} => stands alone
          {'all': []} => needs at least one requirement
          {'all': ['role:a', null]} => cannot hold null
          {'all': 'role:a'} => a list in [ ]
          {'exactRoles': 'a'} => a list in [ ]
          {'ip': []} => at least one address
          {'ip': ['localhost']} => not an IP address
          {'time': {'from': '9:00', 'to': '17:00'}} => write HH:MM
          {'time': {'from': '09:00', 'to': '24:01'}} => write HH:MM
          {'time': {'from': '09:00'}} => "to" is missing
          {'time': {'from': '09:00', 'to': '17:00', 'days': []}} => at least one day
          {'time': {'from': '09:00', 'to': '17:00', 'days': ['Monday']}} => is not a day
          'role:a|' => the role is empty
          'role:admin,api' => leave out any guard
          """)
  void readerAndSchemaRefuse(String json, String message) {
    assertRefused(json, message);
    assertThat(schemaAccepts(json)).isFalse();
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '`',
      textBlock =
          """
          {'time': {'from': '09:00', 'to': '09:00'}} => the time window is empty
          {'time': {'from': '09:00', 'to': '17:00', 'zone': 'Europe/Berln'}} => did you mean "Europe/Berlin"?
          {'not': {'when': 'subject.id'}} => true or false is needed
          {'permission': 'posts.{ide}'} => no placeholder "{ide}"; it has {action}, {id}
          {'permission': 'posts..{id}'} => empty segment
          {'permission': 'posts.{id'} => stray brace
          {'permission': 'a', 'object': '{id}'} => $.object: object "{id}" has no type
          {'exactRoles': ['{id}']} => takes no placeholder
          """)
  void readerRefusesWhatASchemaCannotSee(String json, String message) {
    assertRefused(json, message);
  }

  @Test
  void onlyTheFirstMisspeltZonesCostASearch() {
    String window = "{'time': {'from': '09:00', 'to': '17:00', 'zone': 'Europe/Berln'}}";
    Node any =
        Samples.parse("{'any': [" + String.join(",", Collections.nCopies(30, window)) + "]}");

    assertThat(RequirementReader.read(any)).isNull();
    assertThat(any.document().problems())
        .hasSize(30)
        .filteredOn(problem -> problem.message().contains("did you mean"))
        .hasSize(10);
  }

  @Test
  void placeholdersAreFilledWhenBound() {
    Requirement unbound =
        Samples.read(
            "{'all': [{'permission': 'posts.{action}', 'object': 'post:{id}'}, 'role:of-{id}', 'role:{{a}}']}",
            RequirementReaderTest::forRoute);
    assertThat(unbound.parts().get(0)).isInstanceOf(Requirement.Unbound.class);
    assertThat(unbound.parts().get(2)).isEqualTo(new Requirement.HasRole("{a}"));
    assertThat(unbound.bind(name -> name.equals("id") ? "7" : "view"))
        .hasToString("all(permission posts.view on post:7, role of-7, role {a})");
  }

  @Test
  void limitsAreRefusedByName() {
    assertThat(Samples.problems(nested(Limits.REQUIREMENT_DEPTH), RequirementReader::read))
        .isEmpty();
    assertRefused(nested(Limits.REQUIREMENT_DEPTH + 1), "requirement nesting limit");
    assertRefused("{'any': [" + "'role:a',".repeat(1000) + "]}", "requirement size limit");
    assertRefused("'role_or_permission:" + "a|".repeat(600) + "a'", "requirement size limit");
  }

  private static String nested(int levels) {
    return "{'not': ".repeat(levels - 1) + "'authenticated'" + "}".repeat(levels - 1);
  }

  private static void assertRefused(String json, String message) {
    assertThat(Samples.problems(json, node -> assertThat(forRoute(node)).isNull()))
        .contains(message)
        .hasLineCount(1);
  }
}
