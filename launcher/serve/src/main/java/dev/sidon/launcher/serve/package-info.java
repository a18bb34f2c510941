/** The {@code sidon serve} command. */
@NullMarked
package dev.sidon.launcher.serve;

import org.jspecify.annotations.NullMarked;
