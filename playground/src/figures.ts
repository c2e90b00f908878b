export const formatCount = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 }).format;

function inThousands(amount: number, [unit, ...larger]: readonly string[]): string {
  return amount >= 999.5 && larger.length > 0 ? inThousands(amount / 1000, larger) : `${formatCount(amount)} ${unit}`;
}

export function formatNanoseconds(nanoseconds: number): string {
  return inThousands(nanoseconds, ["ns", "µs", "ms", "s"]);
}

export function formatBytes(bytes: number): string {
  return inThousands(Math.round(bytes), ["B", "kB", "MB", "GB"]);
}
