/** Tables as text for spreadsheets. */

/** A text that a spreadsheet would take for a formula gets an apostrophe before it. */
export function csvOf(rows: (string | number)[][]): string {
  const cell = (value: string | number): string =>
    typeof value === "number" ? String(value) : `"${value.replace(/^(?=\s*[=+\-@]|[\t\r])/, "'").replaceAll('"', '""')}"`;
  return `\ufeff${rows.map((row) => row.map(cell).join(",")).join("\r\n")}\r\n`;
}
