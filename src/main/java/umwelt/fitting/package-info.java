/**
 * Fits agents to recorded behaviour, compares them as models, and tests whether they can be
 * recovered.
 */
@NullMarked
package umwelt.fitting;

import org.jspecify.annotations.NullMarked;
