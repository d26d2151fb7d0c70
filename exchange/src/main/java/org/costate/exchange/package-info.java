/** Models and problems in the formats of other tools. */
@NullMarked
package org.costate.exchange;

import org.jspecify.annotations.NullMarked;
