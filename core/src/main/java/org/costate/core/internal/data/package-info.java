/** From the tables of a dataset to the series that a model asks for. No part of the API. */
@NullMarked
package org.costate.core.internal.data;

import org.jspecify.annotations.NullMarked;
