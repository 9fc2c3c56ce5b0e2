/** How a run can end, and how a failure is noticed and put into words. */
package umwelt.engine.failure;
