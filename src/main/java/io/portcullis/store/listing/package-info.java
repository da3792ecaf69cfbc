/**
 * Lists, searches and exports of the stored policy, none of which pass through the caches.
 * Internal: not part of the Java API.
 */
@NullMarked
package io.portcullis.store.listing;

import org.jspecify.annotations.NullMarked;
