/** Small helps for wording. */

export function some(count: number, noun: string, plural = `${noun}s`): string {
  return `${count.toLocaleString("en")} ${count === 1 ? noun : plural}`;
}

/** A number without the noise that sums of fractions pick up. */
export function tidy(number: number): number {
  return Number.isInteger(number) ? number || 0 : Number(number.toFixed(6));
}

export function shorten(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length - 1)}…` : text;
}

/** Looks a name up without being fooled by one such as "constructor". */
export function own<T>(record: Record<string, T> | undefined, name: string): T | undefined {
  return record && Object.hasOwn(record, name) ? record[name] : undefined;
}

/** A chance is never rounded to certainty. */
export function percent(chance: number): string {
  return `${Math.min(Math.round(100 * chance), chance < 1 ? 99 : 100)}%`;
}
