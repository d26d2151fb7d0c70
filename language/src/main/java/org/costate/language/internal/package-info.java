/** The entry to the model language. No part of the API. */
@NullMarked
package org.costate.language.internal;

import org.jspecify.annotations.NullMarked;
