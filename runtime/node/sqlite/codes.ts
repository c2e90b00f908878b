// The library gives SQLite's code with every failure but one met while reading rows. That is known by its fixed text.

const CODES: readonly (readonly [text: string, code: number])[] = [
  ["UNIQUE constraint failed", 2067],
  ["NOT NULL constraint failed", 1299],
  ["CHECK constraint failed", 275],
  ["FOREIGN KEY constraint failed", 787],
  ["database is locked", 5],
  ["attempt to write a readonly database", 8],
  ["database disk image is malformed", 11],
  ["database or disk is full", 13],
  ["datatype mismatch", 20],
];

export function extendedCodeOf(error: unknown): number | undefined {
  const { errcode, message } = Object(error);
  return errcode ?? CODES.find(([text]) => String(message).startsWith(text))?.[1];
}
