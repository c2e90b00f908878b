// Results are checked by tests/programs/optimizer and by generated programs. These check that the work is done at all.
import { expect, test } from "vitest";
import { irOf } from "./support.ts";
