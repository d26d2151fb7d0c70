/** What makes the command start quickly. */
@NullMarked
package org.costate.cli.startup;

import org.jspecify.annotations.NullMarked;
