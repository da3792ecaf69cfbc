/** The commands that import from CSV and from Spatie. Internal: not part of the Java API. */
@NullMarked
package io.portcullis.cli.imports;

import org.jspecify.annotations.NullMarked;
