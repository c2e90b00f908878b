import { testShard } from "./support/programs.ts";

testShard(1, 2);
