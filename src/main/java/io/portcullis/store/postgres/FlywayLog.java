package io.portcullis.store.postgres;

import org.flywaydb.core.api.logging.Log;
import org.flywaydb.core.api.logging.LogCreator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends all that Flyway says to the debug level; its failures reach the user as exceptions. Public
 * because Flyway makes it by name.
 */
public final class FlywayLog implements LogCreator, Log {
  private static final Logger LOG = LoggerFactory.getLogger(Migrations.class);

  @Override
  public Log createLogger(Class<?> owner) {
    return this;
  }

  @Override
  public void debug(String message) {
    LOG.trace("{}", message);
  }

  @Override
  public void info(String message) {
    LOG.debug("{}", message);
  }

  @Override
  public void notice(String message) {
    info(message);
  }

  @Override
  public void warn(String message) {
    info(message);
  }

  @Override
  public void error(String message) {
    info(message);
  }

  @Override
  public void error(String message, Exception cause) {
    LOG.debug("{}", message, cause);
  }
}
