/** Puts the rules of a world or a script in order, and applies them to a frame. */
package umwelt.formats.rules.execution;
