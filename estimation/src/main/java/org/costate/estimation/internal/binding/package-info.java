/** Binds the columns of a dataset to a model's inputs and observations. */
@NullMarked
package org.costate.estimation.internal.binding;

import org.jspecify.annotations.NullMarked;
