/**
 * Calling the admin API of a running node, and reading its answers. Internal: not part of the Java
 * API.
 */
@NullMarked
package io.portcullis.cli.client;

import org.jspecify.annotations.NullMarked;
