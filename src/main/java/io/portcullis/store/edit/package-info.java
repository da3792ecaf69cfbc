/**
 * Writes to the policy: syncs, imports and single edits, each checked against the rules of the
 * model. Internal: not part of the Java API.
 */
@NullMarked
package io.portcullis.store.edit;

import org.jspecify.annotations.NullMarked;
