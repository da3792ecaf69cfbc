/**
 * The facts in PostgreSQL, the transaction that changes them, the change log, credentials and
 * leases. Internal: not part of the Java API.
 */
@NullMarked
package io.portcullis.store;

import org.jspecify.annotations.NullMarked;
