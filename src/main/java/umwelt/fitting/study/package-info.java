/** The simulated participants of a recovery, with their sessions, covariates and true effects. */
@NullMarked
package umwelt.fitting.study;

import org.jspecify.annotations.NullMarked;
