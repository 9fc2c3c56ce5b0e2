/** Updates of Dirichlet counts from beliefs. */
package umwelt.learning;
