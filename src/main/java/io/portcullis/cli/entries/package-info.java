/**
 * The commands on roles, permissions, capabilities, features, tenants and subjects. Internal: not
 * part of the Java API.
 */
@NullMarked
package io.portcullis.cli.entries;

import org.jspecify.annotations.NullMarked;
