package io.portcullis.admin;

import static org.assertj.core.api.Assertions.assertThat;

import io.portcullis.testing.GatewayFixture;
import io.vertx.core.json.JsonObject;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReachCallsTest extends GatewayFixture {
  @Override
  protected String config() {
    return "{}";
  }

  @Override
  protected String policy() {
    return """
    {'roles': {'viewer': {}, 'editor': {'inherits': ['viewer']}, 'spare': {}},
     'subjects': {'user:root': {'roles': ['editor']}},
     'tenants': {
       'acme': {'roles': {'lead': {'inherits': ['editor', 'viewer']}},
                'subjects': {'user:ann': {'roles': ['viewer', 'lead']}, 'user:bob': {'roles': ['lead']},
                             'user:old': {'roles': [{'role': 'viewer', 'expires': '2001-01-01T00:00:00Z'}]}}},
       'globex': {'roles': {'lead': {}},
                  'subjects': {'user:ann': {'roles': ['viewer']}, 'user:gus': {'roles': ['lead']}}}}}
    """;
  }

  @ParameterizedTest
  @CsvSource({
    "roles/viewer, 3, 2, 2",
    "roles/spare, 0, 0, 0",
    "tenants/acme/roles/viewer, 2, 1, 2",
    "tenants/globex/roles/viewer, 1, 1, 1",
    "tenants/globex/roles/lead, 1, 1, 0"
  })
  void eachLiveHolderCountsOnceAndATenantCountsItsOwn(
      String role, int subjects, int tenants, int heirs) {
    assertThat(gateway.admin("GET", "/v1/" + role + "/reach", "").json())
        .isEqualTo(
            JsonObject.of(
                "subjects", subjects, "tenants", tenants, "heirs", heirs, "complete", true));
  }

  @Test
  void aRoleOfAnotherScopeIsNotFound() {
    assertThat(outcome(gateway.admin("GET", "/v1/roles/lead/reach", "")))
        .isEqualTo("404 not_found");
  }
}
