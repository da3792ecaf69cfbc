/** The commands on the change log and the decision log. Internal: not part of the Java API. */
@NullMarked
package io.portcullis.cli.audit;

import org.jspecify.annotations.NullMarked;
