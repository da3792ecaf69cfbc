package io.portcullis.store;

import io.portcullis.policy.Scope;
import org.jspecify.annotations.Nullable;

/**
 * What a write is called in the change log.
 *
 * @param kind of the one entry that it addresses, if there is one
 * @param target the name of that entry
 */
public record Operation(
    String action, Scope scope, Difference.@Nullable Kind kind, @Nullable String target) {}
