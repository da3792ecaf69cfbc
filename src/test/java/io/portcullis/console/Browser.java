package io.portcullis.console;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.logging.Level;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.logging.LoggingPreferences;
import org.openqa.selenium.remote.RemoteWebDriver;

/** Headless Chromium, driven as a person would: by the words on screen. */
final class Browser implements AutoCloseable {
  /** Finds a control by its accessible name, within the dialog if one is open. */
  private static final String FIND =
      """
      const root = document.querySelector('dialog[open]') ?? document;
      const nameOf = (it) =>
        (it.getAttribute('aria-label') ?? it.labels?.[0]?.textContent ?? it.textContent).trim();
      return [...root.querySelectorAll(arguments[0])]
        .findLast((it) => nameOf(it) === arguments[1] && !it.disabled) ?? null;
      """;

  private static final String BUSY =
      "return !document.querySelector('h1') || !!document.querySelector('[aria-busy=true], .spinner')";

  private final ChromeDriverService service;
  private final RemoteWebDriver driver;

  Browser(Chromium installed, Path folder) throws IOException {
    LoggingPreferences logs = new LoggingPreferences();
    logs.enable(LogType.BROWSER, Level.WARNING);
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(installed.browser().toFile())
            .addArguments(Chromium.flags(folder.resolve("profile")))
            .setExperimentalOption(
                "prefs", Map.of("download.default_directory", folder.toString()));
    options.setCapability(ChromeOptions.LOGGING_PREFS, logs);
    service =
        new ChromeDriverService.Builder()
            .usingDriverExecutable(installed.driver().toFile())
            .build();
    service.start();
    try {
      // ChromeDriver's own constructor needs Selenium Manager, which is left off the class path.
      driver = new RemoteWebDriver(service.getUrl(), options, false);
    } catch (RuntimeException e) {
      service.close();
      throw e;
    }
  }

  void open(String url) {
    driver.get(url);
    settle();
  }

  void reload() {
    driver.navigate().refresh();
    settle();
  }

  String url() {
    return driver.getCurrentUrl();
  }

  void click(String name) {
    until(
        name,
        () -> {
          named("a, button, [role=gridcell], label", name).click();
          return true;
        });
  }

  /** Enters text in one go, as a paste does. A token typed key by key takes seconds. */
  void type(String label, String text) {
    String paste =
        "arguments[0].focus(); return document.execCommand('insertText', false, arguments[1])";
    until(label, () -> (Boolean) run(paste, named("input, textarea", label), text));
  }

  void upload(String label, Path file) {
    until(
        label,
        () -> {
          named("input", label).sendKeys(file.toString());
          return true;
        });
  }

  /** Clicks a dialog's main button, and waits for it to close and the screen to reload. */
  void confirm(String name) {
    click(name);
    until("the dialog to close", () -> count("dialog") == 0);
    settle();
  }

  /** Sends keys to whatever has the focus. */
  void press(CharSequence... keys) {
    new Actions(driver).sendKeys(keys).perform();
  }

  /** The accessible name of what has the focus, or of a grid's active cell. */
  String focused() {
    return (String)
        run(
            """
            const focus = document.activeElement;
            const it = document.getElementById(focus.getAttribute('aria-activedescendant')) ?? focus;
            return it.getAttribute('aria-label') ?? it.labels?.[0]?.textContent ?? it.textContent;
            """);
  }

  void sees(String... texts) {
    for (String text : texts) {
      until(text, () -> text().contains(text));
    }
  }

  String text() {
    return (String) run("return document.body.innerText");
  }

  /** The accessible names of the elements that a selector finds. */
  List<String> names(String selector) {
    String script =
        "return [...document.querySelectorAll(arguments[0])].map((it) => it.getAttribute('aria-label') ?? it.textContent)";
    return ((List<?>) run(script, selector)).stream().map(String::valueOf).toList();
  }

  int count(String selector) {
    return names(selector).size();
  }

  /** What the page has logged since the last call: errors, refused calls and policy violations. */
  List<String> complaints() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .map(LogEntry::getMessage)
        .toList();
  }

  Object run(String script, Object... arguments) {
    return driver.executeScript(script, arguments);
  }

  /** Waits until nothing is loading. The frame lets a change of address be drawn first. */
  void settle() {
    driver.executeAsyncScript("requestAnimationFrame(arguments[0])");
    until("loading to end", () -> !(Boolean) run(BUSY));
  }

  private WebElement named(String selector, String name) {
    WebElement found = (WebElement) run(FIND, selector, name);
    if (found == null) {
      throw new WebDriverException("nothing is named " + name);
    }
    return found;
  }

  private void until(String what, Callable<Boolean> condition) {
    try {
      await()
          .pollInSameThread()
          .pollDelay(Duration.ZERO)
          .pollInterval(Duration.ofMillis(25))
          .atMost(Duration.ofSeconds(30))
          .ignoreExceptionsInstanceOf(WebDriverException.class)
          .until(condition);
    } catch (org.awaitility.core.ConditionTimeoutException e) {
      throw new AssertionError(
          "waited for " + what + " at " + url() + "\n" + complaints() + "\n" + text(), e);
    }
  }

  @Override
  public void close() {
    try (service) {
      driver.quit();
    }
  }
}
