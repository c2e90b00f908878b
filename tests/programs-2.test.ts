import { testShard } from "./support/programs.ts";

testShard(2, 2);
