/** Single worlds step by step, with what their agents believe and weigh, for pages and figures. */
package umwelt.playback;
