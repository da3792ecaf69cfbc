/**
 * Connections to PostgreSQL, their time-outs, and migrating the schema. Internal: not part of the
 * Java API.
 */
@NullMarked
package io.portcullis.store.postgres;

import org.jspecify.annotations.NullMarked;
