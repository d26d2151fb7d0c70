/** XML files as trees that know their lines. No part of the API. */
@NullMarked
package org.costate.exchange.internal.xml;

import org.jspecify.annotations.NullMarked;
