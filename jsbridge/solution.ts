/** An integer, or a named value. */
export type Value = number | string;

/** The value of each variable, by name. A task's value is its start, which may be given as a date. */
export type Solution = Record<string, Value>;
