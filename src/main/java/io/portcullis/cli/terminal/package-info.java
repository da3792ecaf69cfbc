/**
 * What all commands share: their surroundings, exit codes and ways of printing. Internal: not part
 * of the Java API.
 */
@NullMarked
package io.portcullis.cli.terminal;

import org.jspecify.annotations.NullMarked;
