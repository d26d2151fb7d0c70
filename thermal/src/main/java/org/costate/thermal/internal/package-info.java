/** From a network's text to a model's, and from data to its starts. No part of the API. */
@NullMarked
package org.costate.thermal.internal;

import org.jspecify.annotations.NullMarked;
