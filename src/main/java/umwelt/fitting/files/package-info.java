/** The folder of a fit: its checkpoints, its CSV files, and the scenario of the fitted agents. */
@NullMarked
package umwelt.fitting.files;

import org.jspecify.annotations.NullMarked;
