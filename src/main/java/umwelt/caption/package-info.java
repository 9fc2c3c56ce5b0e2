/** What a figure shows, in words. The page and the figures for print both take theirs from here. */
package umwelt.caption;
