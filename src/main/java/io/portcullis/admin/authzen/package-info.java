/** OpenID AuthZEN 1.0. Internal: not part of the Java API. */
@NullMarked
package io.portcullis.admin.authzen;

import org.jspecify.annotations.NullMarked;
