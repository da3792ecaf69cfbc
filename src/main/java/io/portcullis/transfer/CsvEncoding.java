package io.portcullis.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.portcullis.store.edit.BadLines;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.channels.Channels;
import java.nio.channels.ReadableByteChannel;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;

/** Finds the encoding of a spreadsheet's file. Bytes that are not valid are never replaced. */
final class CsvEncoding {
  static final Charset WINDOWS_1252 = Charset.forName("windows-1252");
  private static final int CHUNK = 64 * 1024;

  /**
   * What decoding a whole file showed.
   *
   * @param badLine the first line that is not valid, or 0
   * @param beyondAscii whether any valid character is outside ASCII
   */
  private record Trial(int badLine, boolean beyondAscii) {}

  private CsvEncoding() {}

  static Charset of(Upload upload) throws IOException {
    Charset charset = byFirstBytes(upload);
    Trial trial = decode(upload, charset);
    // Valid UTF-8 beside the bad bytes means a damaged or mixed file, which would be misread.
    if (trial.badLine() > 0 && charset.equals(UTF_8) && !trial.beyondAscii()) {
      charset = WINDOWS_1252;
      trial = decode(upload, charset);
    }
    if (trial.badLine() > 0) {
      throw BadLines.only(
          trial.badLine(), "this line is not valid " + charset + "; save the file as CSV in UTF-8");
    }
    return charset;
  }

  /** Without a byte-order mark, the zero bytes of a first ASCII character show the width. */
  private static Charset byFirstBytes(Upload upload) throws IOException {
    String start;
    try (InputStream bytes = upload.open()) {
      start = HexFormat.of().formatHex(bytes.readNBytes(4));
    }
    if (start.equals("504b0304") || start.equals("d0cf11e0")) {
      throw BadLines.only(1, "this is a workbook or an archive; save the sheet as CSV");
    }
    if (start.matches("fffe0000|..000000")) {
      return Charset.forName("UTF-32LE");
    }
    if (start.startsWith("0000")) {
      return Charset.forName("UTF-32BE");
    }
    if (start.matches("(fffe|..00).*")) {
      return StandardCharsets.UTF_16LE;
    }
    return start.matches("(feff|00).*") ? StandardCharsets.UTF_16BE : UTF_8;
  }

  private static Trial decode(Upload upload, Charset charset) throws IOException {
    CharsetDecoder decoder = charset.newDecoder();
    ByteBuffer bytes = ByteBuffer.allocate(CHUNK);
    CharBuffer chars = CharBuffer.allocate(CHUNK);
    Tally tally = new Tally();
    try (ReadableByteChannel file = Channels.newChannel(upload.open())) {
      for (boolean ended = false; !ended; bytes.compact()) {
        ended = file.read(bytes) < 0;
        bytes.flip();
        CoderResult result;
        do {
          result = decoder.decode(bytes, chars.clear(), ended);
          tally.count(chars.flip());
          if (result.isError()) {
            tally.markBad();
            bytes.position(bytes.position() + result.length());
          }
        } while (!result.isUnderflow());
      }
    }
    return new Trial(tally.badLine, tally.beyondAscii);
  }

  private static final class Tally {
    private int line = 1;
    private int badLine;
    private boolean beyondAscii;
    private char last;

    void count(CharBuffer chars) {
      while (chars.hasRemaining()) {
        char next = chars.get();
        line += next == '\r' || (next == '\n' && last != '\r') ? 1 : 0;
        beyondAscii |= next > Byte.MAX_VALUE;
        last = next;
      }
    }

    void markBad() {
      badLine = badLine == 0 ? line : badLine;
    }
  }
}
