/**
 * The calls on single entries of the policy, and on batches of them. Internal: not part of the Java
 * API.
 */
@NullMarked
package io.portcullis.admin.entries;

import org.jspecify.annotations.NullMarked;
