/** Reads the tables that users bring: delimited text of any dialect, or a sheet of a workbook. */
package umwelt.formats.table;
