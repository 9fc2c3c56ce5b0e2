/** What the fits of a group come to: estimates, the comparison of models, and recovery. */
@NullMarked
package umwelt.fitting.summary;

import org.jspecify.annotations.NullMarked;
