/** Products and entropies on plain arrays, for the dense search. */
@NullMarked
package umwelt.planning.matrix;

import org.jspecify.annotations.NullMarked;
