package io.portcullis.condition;

import static org.assertj.core.api.Assertions.assertThat;

import io.portcullis.format.JsonText;
import io.portcullis.format.PolicyReader;
import io.portcullis.format.WholePolicy;
import io.portcullis.json.Document;
import io.portcullis.json.Node;
import java.io.File;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

class LazyStartTest {
  /** Loads the class path afresh, and records each class that is asked for. */
  private static final class RecordingLoader extends URLClassLoader {
    final Set<String> asked = ConcurrentHashMap.newKeySet();

    RecordingLoader() throws MalformedURLException {
      super(classPath(), ClassLoader.getPlatformClassLoader());
    }

    private static URL[] classPath() throws MalformedURLException {
      List<URL> urls = new ArrayList<>();
      for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
        urls.add(Path.of(entry).toUri().toURL());
      }
      return urls.toArray(URL[]::new);
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
      asked.add(name);
      return super.findClass(name);
    }
  }

  /** Runs inside the recording loader. */
  public static final class Rewrite implements UnaryOperator<String> {
    @Override
    public String apply(String json) {
      Node root = Document.parse("policy", json).root();
      return JsonText.compact(WholePolicy.shapeOf(PolicyReader.readComplete(root, 0)));
    }
  }

  @Test
  void libraryIsLoadedOnlyByTheFirstCondition() throws Exception {
    String policy =
        "{\"features\":{\"f\":{\"when\":%s}},\"roles\":{\"a\":{\"allow\":[{\"permission\":\"b\"}]}}}";
    try (RecordingLoader loader = new RecordingLoader()) {
      Object rewrite = loader.loadClass(Rewrite.class.getName()).getConstructor().newInstance();
      var apply = rewrite.getClass().getMethod("apply", String.class);

      assertThat(apply.invoke(rewrite, policy.formatted("null"))).asString().contains("allow");
      assertThat(loader.asked)
          .noneMatch(name -> name.matches("(dev\\.cel|com\\.google\\.(protobuf|re2j))\\..*"));

      assertThat(apply.invoke(rewrite, policy.formatted("\"1 < 2\""))).asString().contains("1 < 2");
      assertThat(loader.asked).anyMatch(name -> name.startsWith("dev.cel."));
    }
  }
}
