/** Text as people save and type it. No part of the API. */
@NullMarked
package org.costate.core.internal.text;

import org.jspecify.annotations.NullMarked;
