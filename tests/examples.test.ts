import fs from "node:fs";
import path from "node:path";
import { testProgram } from "./support/programs.ts";
import { projectRoot } from "./support/scratch.ts";

const folder = path.join(projectRoot, "examples");

// Examples without a recorded output need a peer, such as a server, and have tests of their own.
for (const name of fs.readdirSync(folder, { recursive: true, encoding: "utf8" }).sort()) {
  if (name.endsWith(".out")) testProgram(path.join(folder, name.replace(/\.out$/, ".mux")));
}
