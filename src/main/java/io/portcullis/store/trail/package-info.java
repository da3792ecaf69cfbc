/**
 * The audit trail in SQL: searching the change log, and keeping and searching the decision log.
 * Internal: not part of the Java API.
 */
@NullMarked
package io.portcullis.store.trail;

import org.jspecify.annotations.NullMarked;
