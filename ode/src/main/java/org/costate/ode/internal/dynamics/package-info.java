/** A model's formulas made ready for time stepping: kernels, derivatives, switches and inputs. No part of the API. */
@NullMarked
package org.costate.ode.internal.dynamics;

import org.jspecify.annotations.NullMarked;
