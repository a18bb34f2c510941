/** What the launcher needs outside the framework: starting it, its storage and the log. */
@NullMarked
package dev.sidon.launcher.boot;

import org.jspecify.annotations.NullMarked;
