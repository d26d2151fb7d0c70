/** From statements to tapes: names are resolved, arrays expanded and equations solved. No part of the API. */
@NullMarked
package org.costate.language.internal.elaboration;

import org.jspecify.annotations.NullMarked;
