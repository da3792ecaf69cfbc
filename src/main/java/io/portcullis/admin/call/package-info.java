/**
 * What every call of the admin API is made of: its caller, request, reply and failures. Internal:
 * not part of the Java API.
 */
@NullMarked
package io.portcullis.admin.call;

import org.jspecify.annotations.NullMarked;
