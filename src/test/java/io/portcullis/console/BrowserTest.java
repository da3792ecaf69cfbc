package io.portcullis.console;

import static io.portcullis.testing.Eventually.eventually;
import static io.portcullis.testing.TestGateway.bearer;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.portcullis.testing.GatewayFixture;
import io.portcullis.testing.TestGateway;
import io.portcullis.testing.Tokens;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** The console in a real browser, against a real node. Each test keeps to names of its own. */
@ExtendWith(Chromium.OrSkip.class)
class BrowserTest extends GatewayFixture {
  private static final String HOSTILE = "<img src=x onerror=alert(1)>";
  private static final String ADMIN = TestGateway.ADMIN_TOKEN;

  private Browser browser;
  private Path folder;

  @Override
  protected String config() {
    return """
    {'tenancy': {'from': [{'header': 'X-Tenant-ID'}]},
     'authenticators': {'login': LOGIN, 'keys': {'type': 'apiKey'}},
     'upstreams': {'blog': {'urls': ['UPSTREAM']}},
     'routes': [{'path': '/invoices/**', 'upstream': 'blog', 'require': 'permission:invoices.pay'},
                {'path': '/drafts', 'upstream': 'blog', 'require': 'permission:invoices.pay', 'shadow': true}]}
    """;
  }

  @Override
  protected String policy() {
    return """
    {'permissions': {'posts.view': {}, 'posts:edit': {}, 'posts.edit.own': {}, 'invoices.view': {},
                     'invoices.pay': {'label': 'HOSTILE'}, 'portcullis.audit.read': {}},
     'capabilities': {'HOSTILE': {'allow': ['invoices.view']}},
     'features': {'HOSTILE': {'permissions': ['reports.*']}},
     'roles': {'viewer': {'allow': ['*.view'], 'deny': ['invoices.**']},
               'editor': {'inherits': ['viewer'], 'allow': ['posts.edit,delete']},
               'owner': {'allow': ['*']},
               'admin': {'allow': ['portcullis.**', '*']},
               'auditor': {'allow': ['portcullis.*.read']},
               'HOSTILE': {'label': 'HOSTILE', 'inherits': ['viewer'], 'capabilities': ['HOSTILE'], 'allow': ['posts.**']}},
     'subjects': {'probe:auditor': {'roles': ['auditor']}, 'probe:viewer': {'roles': ['viewer']},
                  'probe:editor': {'roles': ['editor']}, 'probe:owner': {'roles': ['owner']},
                  'probe:admin': {'roles': ['admin']}, 'probe:HOSTILE': {'roles': ['HOSTILE']},
                  'user:aud': {'roles': ['auditor']}},
     'tenants': {
       'acme': {'label': 'HOSTILE', 'attributes': {'HOSTILE': 'HOSTILE'},
                'subjects': {'user:ann': {'roles': ['admin']}, 'user:pat': {'roles': ['viewer']},
                             'user:kim': {'allow': ['posts.view']}, 'user:HOSTILE': {'roles': ['HOSTILE']}}},
       'globex': {'roles': {'globex-role': {'allow': ['posts.view', {'permission': 'posts.edit', 'object': 'post:7',
                                            'when': 'subject.id != ``', 'expires': '2999-01-01T00:00:00.123Z'}]}},
                  'subjects': {'user:gus': {'roles': ['globex-role']}}}}}
    """
        .replace("HOSTILE", HOSTILE);
  }

  @BeforeAll
  void startBrowser(@TempDir Path temporary) throws IOException {
    folder = temporary;
    browser = new Browser(Chromium.find().orElseThrow(), folder);
  }

  @AfterAll
  void stopBrowser() {
    browser.close();
  }

  @AfterEach
  void nothingWasLoggedOrRefused() {
    assertThat(browser.complaints()).isEmpty();
  }

  @Test
  void aRoleIsCreatedAssignedAndRevokedAndTheDenialExplained() {
    signIn(ADMIN, "roles?tenant=acme");
    assertThat(pay("before")).isEqualTo(403);

    browser.click("New role");
    browser.type("Name", "payer");
    browser.click("Add allow");
    browser.type("Pattern of the allow", "invoices.*");
    browser.click("Review");
    browser.sees("Adds 2 permissions and 1 wildcard", "Removes no permissions");
    browser.confirm("Create role");
    browser.click("Assign");
    browser.type("Subject", "user:kim");
    browser.type("Reason", "covers for March");
    browser.confirm("Assign");
    assertThat(pay("during")).isEqualTo(200);

    browser.click("user:kim");
    browser.click("Remove payer");
    browser.confirm("Remove role");
    assertThat(pay("after")).isEqualTo(403);
    browser.click("History");
    browser.sees("covers for March");

    awaitLogged("/invoices/after");
    browser.click("Audit");
    browser.click("Explain GET /invoices/after by user:kim");
    browser.sees(
        "user:kim may not GET /invoices/after in acme", "/invoices/**", "no allow matches it");
    browser.reload();
    browser.sees("Denied at", "Nothing grants the permission");
  }

  @Test
  void hostileNamesStayTextOnEveryScreen() {
    gateway.admin(
        "POST", "/v1/tenants/acme/keys", "{'subject': 'user:pat', 'label': '" + HOSTILE + "'}");
    gateway.send("GET", "/drafts", bearer(HOSTILE), "X-Tenant-ID: acme");
    awaitLogged("/drafts");
    String name = URLEncoder.encode(HOSTILE, UTF_8).replace("+", "%20");
    signIn(ADMIN, "cluster");
    browser.sees("1 of 1");
    for (String view :
        List.of(
            "roles?",
            "roles?view=list&",
            "roles?view=inheritance&",
            "roles/NAME?",
            "subjects?",
            "subjects/user:NAME?",
            "subjects/user:NAME?view=effective&",
            "subjects/user:NAME?view=history&",
            "keys?",
            "permissions?",
            "capabilities?",
            "features?",
            "features/NAME?",
            "tenants?",
            "audit?",
            "audit?view=changes&subject=user:NAME&",
            "explain?subject=user:NAME&permission=invoices.view&")) {
      go(view.replace("NAME", name) + "tenant=acme");
      assertThat(browser.text()).as(view).contains(HOSTILE);
      assertThat(browser.count("main img, main [role=alert]")).as(view).isZero();
    }
    go("audit?view=shadow");
    browser.sees("/drafts");
  }

  @Test
  void theMatrixAgreesWithTheEngine() {
    signIn(ADMIN, "roles");
    List<String> cells = browser.names(".grid-row:not(.module) [role=gridcell]");
    assertThat(cells)
        .contains(
            "editor, posts:edit: Direct",
            "editor, posts.view: Inherited",
            "viewer, posts.view: Wildcard",
            "editor, invoices.view: Denied",
            "owner, portcullis.audit.read: Not granted")
        .hasSize(6 * 7);
    Map<String, String> reasons = Map.of("Denied", "denied_by_grant", "Not granted", "no_grant");
    for (String cell : cells) {
      String[] parts = cell.split(", |: ", -1);
      String check = "{'subject': 'probe:%s', 'permission': '%s'}".formatted(parts[0], parts[1]);
      assertThat(gateway.admin("POST", "/v1/check", check).json().getString("reason"))
          .as(cell)
          .isEqualTo(reasons.getOrDefault(parts[2], "allowed"));
    }
  }

  @Test
  void aTenantsAdminSeesThatTenantAlone() {
    signIn(Tokens.rsa().mint("ann"), "");
    browser.sees("What each role allows in acme");
    List<String> screens = browser.names("aside nav a");
    assertThat(screens).hasSize(9).doesNotContain("Cluster");
    for (String screen : screens) {
      browser.click(screen);
      browser.settle();
      assertThat(browser.text()).as(screen).doesNotContain("globex", "user:gus");
    }
    browser.click("Tenantacme");
    browser.settle();
    assertThat(browser.names("dialog .choices strong")).containsExactly("acme");
    go("subjects?tenant=globex");
    browser.sees("You may not see this in globex");
  }

  @Test
  void aReaderIsOfferedNoWayToWrite() {
    signIn(Tokens.rsa().mint("aud"), "roles/viewer");
    for (String view :
        List.of(
            "roles/viewer",
            "roles?view=list",
            "subjects/user:pat?tenant=acme",
            "tenants",
            "features?tenant=acme",
            "keys",
            "cluster")) {
      go(view);
      assertThat(browser.names("main button, main [role=alert]")).as(view).isEmpty();
    }
  }

  @Test
  void anEditKeepsWhatItDoesNotTouchAndNeverOverwritesAnother() {
    String path = "/v1/tenants/globex/roles/globex-role";
    JsonArray allows = gateway.admin("GET", path, "").json().getJsonArray("allow");
    signIn(ADMIN, "roles/globex-role?tenant=globex");
    browser.click("Edit");
    browser.click("Remove the allow posts.view");
    browser.click("Review");
    browser.sees("This touches 1 subject", "Removes 1 permission");
    gateway.admin("PATCH", path, "{'label': 'Theirs'}");
    browser.click("Save role");
    browser.sees("Someone else changed this", "Theirs");
    browser.settle();
    assertThat(browser.count("dialog [role=alert]")).isOne();
    browser.confirm("Cancel");
    assertThat(browser.complaints()).singleElement().asString().contains("412");

    browser.click("Edit");
    browser.click("Remove the allow posts.view");
    browser.click("Review");
    browser.confirm("Save role");
    assertThat(gateway.admin("GET", path, "").json())
        .isEqualTo(JsonObject.of("label", "Theirs", "allow", JsonArray.of(allows.getValue(1))));
  }

  @Test
  void aLongRoleIsEditedThroughAFilterAndAWildcardIsReviewedThoughNothingDeclaredMatches() {
    String path = "/v1/tenants/globex/roles/long";
    List<String> allows = IntStream.range(10, 40).mapToObj(i -> "area" + i + ".*").toList();
    gateway.admin("PUT", path, JsonObject.of("allow", allows).encode());
    signIn(ADMIN, "roles/long?tenant=globex");
    browser.click("Edit");
    browser.sees("12 of 30 are shown");
    browser.type("Filter: Allows", "area39");
    browser.click("Remove the allow area39.*");
    browser.click("Add allow");
    browser.type("Pattern of the allow", "portcullis.keys.*");
    browser.click("Review");
    browser.sees("Adds 1 wildcard", "Removes 1 wildcard");
    browser.confirm("Save role");
    assertThat(gateway.admin("GET", path, "").json().getJsonArray("allow"))
        .hasSize(30)
        .containsAll(allows.subList(0, 29))
        .contains("portcullis.keys.*");
  }

  @Test
  void aDeniedPermissionNamesItsDenyAndAShadowDenialIsNotCalledARefusal() {
    signIn(ADMIN, "subjects/user:pat?tenant=acme&view=effective&search=invoices.view");
    assertThat(browser.names(".sources li"))
        .containsExactly("Denyviewer in acme → invoices.**", "viewer in acme → *.view");
    for (String url : List.of("drafts", "/drafts", "example.com/drafts", "http://blog/drafts")) {
      go("explain?tenant=acme&subject=user:pat&url=" + url);
      assertThat(browser.text()).as(url).contains("shadow mode lets it through");
    }
  }

  @Test
  void aCsvFileIsPreviewedBeforeItIsImportedAndCanBeExported() throws IOException {
    Path bad = Files.writeString(folder.resolve("bad.csv"), "subject,role\nuser:new,viewr\n");
    Path good = Files.writeString(folder.resolve("good.csv"), "subject,role\nuser:new,viewer\n");
    signIn(ADMIN, "subjects?tenant=globex");
    browser.click("Import CSV");
    browser.upload("CSV file", bad);
    browser.click("Preview");
    browser.sees("Line 2", "viewr");
    assertThat(browser.complaints()).singleElement().asString().contains("400");

    browser.upload("CSV file", good);
    browser.click("Preview");
    browser.sees("Review good.csv", "user:new");
    assertThat(gateway.admin("GET", "/v1/tenants/globex/subjects/user:new", "").json()).isEmpty();
    browser.confirm("Import");
    browser.click("Export CSV");
    eventually(() -> assertThat(folder.resolve("roles-globex.csv")).content().contains("user:new"));
  }

  @Test
  void theKeyboardReachesACellAndComesBackFromItsDialog() {
    signIn(ADMIN, "roles?role=editor&search=posts");
    for (int i = 0; i < 20 && !browser.focused().startsWith("posts, "); i++) {
      browser.press(Keys.TAB);
    }
    browser.press(Keys.ARROW_DOWN, Keys.ARROW_DOWN, Keys.ARROW_RIGHT);
    assertThat(browser.focused()).isEqualTo("editor, posts:edit: Direct");
    browser.press(Keys.ENTER);
    browser.sees("Remove the allow");
    assertThat(browser.focused()).isEqualTo("editor and posts:edit");
    browser.press(Keys.ESCAPE);
    eventually(() -> assertThat(browser.count("dialog")).isZero());
    browser.press(Keys.ARROW_UP, Keys.ARROW_UP, Keys.HOME, Keys.ENTER);
    assertThat(browser.count("[role=rowheader]")).isOne();
  }

  @Test
  void explainKeepsTheFocusAndFollowsTheBackButton() {
    signIn(ADMIN, "explain?tenant=acme&subject=user:pat&permission=posts.view");
    browser.type("Object", "post:7");
    browser.press(Keys.ENTER);
    browser.sees("may posts.view on post:7");
    assertThat(browser.focused()).isEqualTo("Object");
    browser.run("history.back()");
    browser.sees("may posts.view in acme");
    assertThat(browser.run("return document.activeElement.value")).isEqualTo("");
  }

  @Test
  void aRevokedKeyReturnsToSignInWithTheReasonAndTheViewSurvives() {
    signIn(ADMIN, "keys?tenant=acme");
    browser.click("New key");
    browser.type("Subject", "user:ann");
    browser.type("Label", "mine");
    browser.click("Create key");
    browser.sees("Copy the key now");
    String key = browser.names(".secret").get(0);

    signIn(key, "keys?tenant=acme&subject=user:ann");
    assertThat(browser.url() + browser.run("return JSON.stringify(localStorage) + document.cookie"))
        .doesNotContain(key);
    browser.click("Revoke mine");
    browser.click("Revoke key");
    browser.sees("You were signed out: ");
    assertThat(browser.run("return sessionStorage.length")).isEqualTo(0L);
    browser.type("Token or API key", ADMIN);
    browser.click("Sign in");
    browser.sees("No keys match");
    assertThat(browser.complaints()).isNotEmpty().allMatch(it -> it.contains("401"));
  }

  /** Signs out whoever is in, then follows a link and signs in there. */
  private void signIn(String credential, String view) {
    if (!browser.url().startsWith(gateway.adminUrl())) {
      browser.open(gateway.adminUrl());
    }
    if (browser.count("dialog") > 0) {
      browser.press(Keys.ESCAPE);
    }
    if (browser.count("aside") > 0) {
      browser.click("Sign out");
    }
    go(view);
    browser.type("Token or API key", credential);
    browser.press(Keys.ENTER);
    browser.sees("Skip to content");
    browser.settle();
  }

  private void go(String view) {
    browser.open(gateway.adminUrl() + "/console/#/" + view);
  }

  private int pay(String invoice) {
    return gateway.send("GET", "/invoices/" + invoice, bearer("kim"), "X-Tenant-ID: acme").status();
  }

  private void awaitLogged(String path) {
    eventually(() -> assertThat(gateway.admin("GET", "/v1/decisions", "").body()).contains(path));
  }
}
