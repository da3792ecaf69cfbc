package io.portcullis.store;

import static io.portcullis.store.TestStore.ACME;
import static io.portcullis.store.TestStore.ALICE;
import static io.portcullis.testing.Futures.await;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.portcullis.policy.ObjectId;
import io.portcullis.policy.Scope;
import io.portcullis.policy.SubjectId;
import io.portcullis.store.FactKey.CatalogKey;
import io.portcullis.store.FactKey.HoldingsKey;
import io.portcullis.store.FactKey.ResourceKey;
import io.portcullis.store.FactKey.TenantKey;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.RowSet;
import java.util.List;
import org.junit.jupiter.api.Test;

class FactLoaderTest {
  private static final String POLICY =
      """
      {'roles': {'a': {'allow': ['x']}}, 'subjects': {'user:alice': {'deny': ['y']}},
       'tenants': {'Zeta': {'subjects': {'user:alice': {'disabled': true}}},
         'acme': {'label': 'Acme', 'subjects': {'user:alice': {'roles': ['a']}},
           'resources': {'post:7': {'attributes': {'z': 1.0, 'a': null}}}}}}
      """;

  @Test
  void factsComeInTheShapeOfAPolicyFileWithTheirRevision() {
    TestStore store = TestStore.with(POLICY);
    ObjectId post = ObjectId.parse("post:7");
    List<FactKey> keys =
        List.of(
            new CatalogKey(),
            new TenantKey("acme"),
            new HoldingsKey(ACME, ALICE),
            new ResourceKey(ACME, post),
            new ResourceKey(Scope.GLOBAL, post),
            new TenantKey("nowhere"));
    Snapshot snapshot = await(new FactLoader(store.database).load(keys));
    assertThat(snapshot.revision()).isEqualTo(store.head());
    assertThat(keys)
        .map(key -> snapshot.json().get(key).replace('"', '\''))
        .containsExactly(
            "{'roles':{'a':{'allow':['x']}}}",
            "{'label':'Acme'}",
            "{'roles':['a']}",
            "{'attributes':{'z':1.0,'a':null}}",
            Snapshot.ABSENT,
            Snapshot.ABSENT);
  }

  @Test
  void aPlanMadeWhileTheTablesAreTinyLooksSubjectsUpByTheirOwnIndex() {
    TestStore store = TestStore.with(POLICY);
    store.sql("VACUUM ANALYZE");
    List<FactKey> keys = List.of(new HoldingsKey(ACME, ALICE));
    RowSet<Row> plan =
        await(
            store.database.query(
                "EXPLAIN " + FactLoader.statement(keys), FactLoader.arguments(keys)));
    assertThat(plan.stream().map(row -> row.getString(0)).collect(joining("\n")))
        .contains("subject_roles_pkey")
        .doesNotContain(
            "subject_roles_by_role",
            "subject_capabilities_by_capability",
            "by_feature",
            "role_grants");
  }

  @Test
  void keysArePagedInByteOrder() {
    FactLoader loader = new FactLoader(TestStore.with(POLICY).database);
    HoldingsKey zeta = new HoldingsKey(Scope.of("Zeta"), ALICE);
    assertThat(await(loader.holdingsKeys(null, 2)))
        .containsExactly(new HoldingsKey(Scope.GLOBAL, ALICE), zeta);
    assertThat(await(loader.holdingsKeys(zeta, 2))).containsExactly(new HoldingsKey(ACME, ALICE));
    assertThat(await(loader.tenantsOf(ALICE, 5))).containsExactly("Zeta", "acme");
  }

  @Test
  void keysWhoseTextRunsTogetherStayApart() {
    List<FactKey> keys =
        List.of(
            new CatalogKey(),
            new TenantKey("ab:c"),
            new HoldingsKey(Scope.GLOBAL, SubjectId.parse("ab:c")),
            new HoldingsKey(Scope.of("a"), SubjectId.parse("b:c")),
            new ResourceKey(Scope.of("a"), ObjectId.parse("b:c")),
            new HoldingsKey(Scope.of("1:😀"), SubjectId.parse("b:\n:c\n")));
    assertThat(keys).map(key -> FactKey.decode(key.encode())).isEqualTo(keys);
  }
}
