/** The calls on the change log and the decision log. Internal: not part of the Java API. */
@NullMarked
package io.portcullis.admin.trail;

import org.jspecify.annotations.NullMarked;
