import { measureBlock } from "../../../runtime/browser/internal.ts";
import { serve } from "./remote.ts";

const functions = { measureBlock };

export type Stopwatch = typeof functions;
serve(functions);
