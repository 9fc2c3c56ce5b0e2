/** Replaces result files without losing what a user changed in them. */
package umwelt.store.files;
