// calls.mux in AssemblyScript, whose bindings take a typed array and an array as two types.

export function add(a: f64, b: f64): f64 {
  return a + b;
}

export function echo(text: string): string {
  return text;
}

export function word_count(words: string[]): f64 {
  return <f64>words.length;
}

export function same(values: f64[]): f64[] {
  return values;
}

export function total_typed(values: Float64Array): f64 {
  let sum = 0.0;
  for (let index = 0; index < values.length; index++) sum += unchecked(values[index]);
  return sum;
}

export function total(values: f64[]): f64 {
  let sum = 0.0;
  for (let index = 0; index < values.length; index++) sum += unchecked(values[index]);
  return sum;
}
