package io.portcullis.listener;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.portcullis.failure.StartupException;
import io.vertx.core.transport.Transport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TransportsTest {
  @ParameterizedTest
  @CsvSource({"5.15.0-91-generic, false", "4.19, false", "6.1.0, true", "10.0, true", "'', false"})
  void ioUringIsLeftAloneOnOldKernels(String kernel, boolean recent) {
    assertThat(Transports.isRecent(kernel)).isEqualTo(recent);
  }

  @Test
  void aTransportCanBeNamed() {
    assertThat(Transports.named("nio")).isSameAs(Transport.NIO);
  }

  @Test
  void anUnknownNameIsRefusedWithTheKnownOnes() {
    assertThatThrownBy(() -> Transports.named("poll"))
        .isInstanceOf(StartupException.class)
        .hasMessage("portcullis.transport is \"poll\", and must be io_uring, epoll or nio");
  }
}
