import { cached } from "../../support/memo.ts";
import { partsOf, type Type } from "../types.ts";
import { typesIn } from "./shapes.ts";
import { headOf } from "./unify.ts";

/** Gives equal types equal keys. Unlike their text, a key tells apart types of the same name. */
export class TypeKeys {
  private readonly ids = new Map<unknown, number>();

  of(type: Type): string {
    const id = (part: Type): number => cached(this.ids, headOf(part), () => this.ids.size);
    return typesIn(type)
      .map((part) => `${id(part)}/${partsOf(part).length}`)
      .join(" ");
  }
}
