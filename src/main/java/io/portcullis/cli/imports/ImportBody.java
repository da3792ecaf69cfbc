package io.portcullis.cli.imports;

import static io.portcullis.policy.Text.quote;

import io.portcullis.policy.InvalidValueException;
import io.portcullis.policy.Limits;
import io.portcullis.transfer.Upload;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPOutputStream;

/** The body of an import, compressed as it is gathered so that a large one takes little memory. */
final class ImportBody {
  private static final int MOST_COMPRESSED_BYTES = 48 << 20;
  private static final int CHUNK_BYTES = 64 * 1024;

  private final ByteArrayOutputStream compressed = new ByteArrayOutputStream();
  private final GZIPOutputStream gzip;
  private long length;

  ImportBody() throws IOException {
    this.gzip = new GZIPOutputStream(compressed, CHUNK_BYTES);
  }

  static byte[] of(Path file) throws IOException {
    if (Files.isDirectory(file) || !Files.isReadable(file)) {
      throw new InvalidValueException(quote(file) + " is not a file that can be read");
    }
    ImportBody body = new ImportBody();
    try (InputStream in = Files.newInputStream(file)) {
      for (byte[] chunk = in.readNBytes(CHUNK_BYTES);
          chunk.length > 0;
          chunk = in.readNBytes(CHUNK_BYTES)) {
        body.add(chunk);
      }
    }
    return body.finish();
  }

  void add(byte[] bytes) {
    length += bytes.length;
    if (length > Upload.MOST_BYTES) {
      throw Upload.tooLarge();
    }
    try {
      gzip.write(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Limits.check("compressed import size", compressed.size(), MOST_COMPRESSED_BYTES, "bytes");
  }

  byte[] finish() throws IOException {
    gzip.close();
    return compressed.toByteArray();
  }
}
