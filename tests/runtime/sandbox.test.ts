import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { confine, grantFolder } from "../../runtime/node/files/sandbox.ts";
import { inFolder, scratchFolder } from "../support/scratch.ts";

const root = scratchFolder({ "real/data/a": "", "real/secret": "", "far/away/b": "" });
const links = { link: "real", "far/away/in": "../../link/data", "far/loop": "loop", "real/data/out": "../secret" };
for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, path.join(root, name));

/** From a working directory that was entered by a link. */
const reach = (spelled: string, grant = "data") =>
  inFolder(path.join(root, "link"), async () => confine(spelled.replace("ROOT", root), true, [grantFolder(grant)]));

test.each(["data/a", "ROOT/link/data/a", "ROOT/link/../link//data/./a", "../link/data/a", "ROOT/far/away/in/a"])(
  "any link may lead into a granted folder: %s",
  async (spelled) => {
    for (const grant of ["data", "../far/away/in", path.join(root, "link/data/")]) {
      expect(await reach(spelled, grant)).toBe(path.join(root, "real/data/a"));
    }
  },
);

test.each([
  "ROOT/link/secret",
  "ROOT/link/secret/x",
  "ROOT/link/absent/x",
  "ROOT/link/data/out",
  "ROOT/link/data/out/x",
  "ROOT/far/loop",
  "ROOT/far/away/in/../secret",
  "ROOT/far/../real/data/a",
])("whatever is outside gives one error: %s", async (spelled) => {
  await expect(reach(spelled)).rejects.toThrow("ENOTCAPABLE");
});
