// program.mux, built, with its imports and what it prints with them.
import { compile } from "mux-wasm";
import { fixture } from "./support.ts";

export const source = fixture("program.mux");
export const { wasm } = await compile(source, { optimize: "none" });

export const IMPORTS = `
export function twice(n) { if (n < 0) throw new RangeError("negative"); return n * 2n; }
export const say = (text) => console.log(text);
export const mirror = (tree, data, body) => [tree, { data, body: [...body] }];
export const keep = (each) => each(7).then(console.log);
export const later = (text) => new Promise((resolve) => setTimeout(resolve, 1, text));`;
export const ALL = 'one\ntwo\n42\ntrue {"data":null,"body":[120,121,122]}\nkept 7\nthread\nmain\n';
