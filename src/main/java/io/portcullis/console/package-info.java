/**
 * Serves the web console, whose sources are this package's resources. Internal: not part of the
 * Java API.
 */
@NullMarked
package io.portcullis.console;

import org.jspecify.annotations.NullMarked;
