/** Why a call failed: bad input, or a worker that died. */
export class LeewayError extends Error {
  override readonly name = "LeewayError";
  /** The line of the problem's text, from 1, where that applies. */
  declare readonly line?: number;
  /** The column in that line, from 1, where that applies. */
  declare readonly column?: number;

  constructor(message: string, place: { line?: number; column?: number } = {}) {
    super(message);
    if (place.line) this.line = place.line;
    if (place.column) this.column = place.column;
  }
}
