/**
 * The HTML page of {@code --report}. Commands see {@link org.costate.cli.report.ReportOption} alone, and what it takes. Text and tables are
 * written here; charts are written as data, which the page's script draws.
 */
@NullMarked
package org.costate.cli.report;

import org.jspecify.annotations.NullMarked;
