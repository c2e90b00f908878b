import { compile } from "mux-wasm";
import { expect, test } from "vitest";

test("a class that is named like another's handle keeps its name in the declarations", async () => {
  const source = `class World { int steps }
class WorldHandle { int id }
func find(World world) returns WorldHandle { return WorldHandle.new() }
`;
  const { bindings } = await compile(source, { lib: true, optimize: "none" });
  expect(bindings?.declarations).toContain("export interface WorldHandle { id: bigint }");
  expect(bindings?.declarations).toContain("(world: WorldInput | WorldHandle_) => WorldHandle;");
});
