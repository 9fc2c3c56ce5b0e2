/** Reads recorded behaviour, as laboratories keep it, into each participant's episodes. */
@NullMarked
package umwelt.fitting.data;

import org.jspecify.annotations.NullMarked;
