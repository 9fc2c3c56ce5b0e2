/**
 * The tree of plans on dense arrays, for beliefs that are spread over many states and seldom merge.
 */
package umwelt.planning.dense;
