import { CALL_FAULTS } from "./calls.ts";
import { LOOP_FAULTS } from "./loops.ts";
import { RANGE_FAULTS } from "./ranges.ts";

export const PLANTED_FAULTS = [...CALL_FAULTS, ...LOOP_FAULTS, ...RANGE_FAULTS];
