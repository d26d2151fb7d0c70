/** SBML files as plain data. No part of the API. */
@NullMarked
package org.costate.exchange.internal.sbml;

import org.jspecify.annotations.NullMarked;
