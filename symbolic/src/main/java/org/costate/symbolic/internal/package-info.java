/** Joins differentiation and code generation behind the interfaces of the core. No part of the API. */
@NullMarked
package org.costate.symbolic.internal;

import org.jspecify.annotations.NullMarked;
