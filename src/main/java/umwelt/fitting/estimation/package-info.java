/**
 * Fits one model to one participant: the likelihood, its mode under the priors, and the evidence.
 */
@NullMarked
package umwelt.fitting.estimation;

import org.jspecify.annotations.NullMarked;
