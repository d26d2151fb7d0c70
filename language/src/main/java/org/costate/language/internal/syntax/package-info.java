/** From model text to statements. No part of the API. */
@NullMarked
package org.costate.language.internal.syntax;

import org.jspecify.annotations.NullMarked;
