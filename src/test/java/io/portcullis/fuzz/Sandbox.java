package io.portcullis.fuzz;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/**
 * A file system of its own, in an archive. Whatever path an input names, absolute or with dot
 * segments, is resolved inside it, so no input can reach a file of the machine.
 */
final class Sandbox {
  private Sandbox() {}

  /** The archive is never closed, so what is written to it stays in memory. */
  static Path newRoot() {
    try {
      Path archive = Files.createTempFile("portcullis-fuzz", ".zip");
      Files.delete(archive);
      archive.toFile().deleteOnExit();
      Map<String, Object> options = Map.of("create", true, "noCompression", true);
      return FileSystems.newFileSystem(archive, options).getPath("/");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
