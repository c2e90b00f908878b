// Makes one list of the two editions' items, in which each says how the editions differ.
import type { Item } from "./catalogue.ts";

export interface Entry extends Omit<Item, "members"> {
  /** Set unless both editions have it as it is declared here, but for `hasStringErr`. */
  readonly onlyIn?: "0.10" | "0.14";
  /** Whether edition 0.10 has `string` where this has a class of errors. */
  readonly hasStringErr?: boolean;
  /** For a type that edition 0.10 declares otherwise. Its members speak for themselves. */
  readonly olderDeclaration?: string;
  readonly members: readonly Entry[];
}

/** In the order of 0.14. An older form follows the newer one of its name. */
export function mergeEditions(newer: readonly Item[], older: readonly Item[]): Entry[] {
  const ofOlder = (item: Item): Entry => ({ ...item, onlyIn: "0.10" });
  const merged = newer.flatMap((item): Entry[] => {
    const twin = older.find(({ name }) => name === item.name);
    if (!twin) return [{ ...item, onlyIn: "0.14" }];
    if (item.members.length > 0) {
      const olderDeclaration = twin.declaration === item.declaration ? undefined : twin.declaration;
      return [{ ...item, olderDeclaration, members: mergeEditions(item.members, twin.members) }];
    }
    const hasStringErr = twin.declaration !== item.declaration && twin.declaration === withStringErr(item.declaration);
    const isSame = (hasStringErr || twin.declaration === item.declaration) && twin.documentation === item.documentation;
    return isSame ? [{ ...item, hasStringErr }] : [{ ...item, onlyIn: "0.14" }, ofOlder(twin)];
  });
  return [...merged, ...older.filter(({ name }) => !newer.some((item) => item.name === name)).map(ofOlder)];
}

function withStringErr(declaration: string): string {
  return declaration.replace(/, \w+Error>$/, ", string>");
}
