// A user of the library.
import { type Item, type ItemInput, type Library, load, MuxPanic, type Offer } from "./shop.mjs";

function thrownBy(call: () => unknown): unknown {
  try {
    return call();
  } catch (error) {
    return error instanceof MuxPanic ? [error.message, error.file, error.line, error.column] : String(error);
  }
}

export async function use(): Promise<unknown[]> {
  const printed: string[] = [];
  const shop: Library = await load({ stdout: (line) => printed.push(line), grants: { env: {} } });
  const tea: Item = shop.item("tea");
  const jam: ItemInput = { name: "jam", price: 3 };
  const offers: Offer[] = shop.offers({ tag: "Off", percent: 5 });
  const encoded: bigint[] = shop.encode("é");
  return [
    [tea, { ...tea }, Object.getPrototypeOf(tea) === Object.prototype, shop.total([tea, jam]), shop.total([], 2n)],
    [offers, shop.parse("12"), shop.parse("x"), shop.index(new Set("é")), encoded],
    [shop.scale(new Float64Array([1, 2]), (value) => value / 2), shop.member({ a: [1, 2.5, null] }, "a")],
    [shop.nested({ tag: "some", value: null }), thrownBy(() => shop.total([{ name: 1 } as never]))],
    [thrownBy(() => shop.share(1, 0)), shop.share(6, 3), printed],
  ];
}
