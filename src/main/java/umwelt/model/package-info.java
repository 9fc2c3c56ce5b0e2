/** Generative models and Dirichlet counts, as sparse tables. */
package umwelt.model;
