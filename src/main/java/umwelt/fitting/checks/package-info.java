/** Tests of a fitted model: on choices that it has not seen, and by letting it play. */
@NullMarked
package umwelt.fitting.checks;

import org.jspecify.annotations.NullMarked;
