/** Source text of any length, a numbered piece at a time. */
export function series(count: number, piece: (index: number) => string, separator = " ") {
  return Array.from({ length: count }, (_, index) => piece(index)).join(separator);
}
