// What each name in the schedule runs, and which analyses outlast it.

import { foldAddresses } from "./address-folding.ts";
import { CALL_GRAPH } from "./analysis/call-graph.ts";
import { EFFECTS } from "./analysis/effects.ts";
import { REFERENCES } from "./analysis/references.ts";
import { evaluateConstantCalls } from "./constant-calls.ts";
import { removeDeadStores } from "./dead-stores.ts";
import { devirtualizeCalls } from "./devirtualize.ts";
import { expandOperations } from "./expand/index.ts";
import { forwardLookups } from "./forward-lookups.ts";
import { optimizeGlobals } from "./globals.ts";
import { numberValues } from "./gvn.ts";
import { convertIfs } from "./if-conversion.ts";
import { inlineCalls } from "./inline.ts";
import { chooseItemLayouts } from "./item-layouts/index.ts";
import { threadJumps } from "./jump-threading.ts";
import { jamLoops } from "./loops/jam/index.ts";
import { hoistInvariants } from "./loops/licm.ts";
import { promoteLists } from "./loops/list-promotion/index.ts";
import { makeLoopsResumable } from "./loops/resumable.ts";
import { rotateLoops } from "./loops/rotate.ts";
import { unrollLoops } from "./loops/unroll.ts";
import { vectorizeLoops } from "./loops/vectorize/index.ts";
import { versionLoops } from "./loops/versioning/index.ts";
import type { Pass } from "./manager/pass.ts";
import { cancelCounts } from "./ownership/cancel-counts.ts";
import { lendInPlace } from "./ownership/in-place.ts";
import { insertRefcounts } from "./ownership/refcounts.ts";
import { reuseBoxes } from "./ownership/reuse.ts";
import { inlineQuickPaths } from "./partial-inline.ts";
import { eliminateChecks } from "./range-analysis/check-elimination.ts";
import type { PassName } from "./schedule.ts";
import { sizeScratchBuffers } from "./scratch-buffers.ts";
import { narrowSignatures } from "./signatures.ts";
import { simplify } from "./simplify.ts";
import { decideSliceFates } from "./slice-fates.ts";
import { specializeCalls } from "./specialize.ts";
import { keepStateInGlobals } from "./state-globals/index.ts";
import { loopTailCalls } from "./tail-calls.ts";
import { unfoldRecursion } from "./unfold-recursion.ts";
import { spillWideCalls } from "./wide-calls.ts";

/** For a pass that changes only numbers that calls are given. */
const CALLS = [REFERENCES, CALL_GRAPH];

// Effects need only be an upper bound, so they outlast a pass that adds no kind of access to any function.
export const PASSES: Readonly<Record<PassName, Pass>> = {
  simplify: { onFunction: simplify, preserves: [EFFECTS] },
  "jump-threading": { onFunction: threadJumps },
  "tail-calls": { onFunction: loopTailCalls },
  inline: { onModule: inlineCalls, notesChanges: true, prunes: ["before", "after"] },
  "constant-calls": { onFunction: evaluateConstantCalls },
  globals: { onModule: optimizeGlobals, notesChanges: true },
  specialize: { onModule: specializeCalls, notesChanges: true },
  "slice-fates": { onModule: decideSliceFates, preserves: CALLS },
  "scratch-buffers": { onModule: sizeScratchBuffers, preserves: CALLS },
  devirtualize: { onModule: devirtualizeCalls },
  "item-layouts": { onModule: chooseItemLayouts, prunes: ["before"] },
  signatures: { onModule: narrowSignatures, notesChanges: true, prunes: ["before"] },
  "unfold-recursion": { onFunction: unfoldRecursion },
  "partial-inline": { onModule: inlineQuickPaths },
  unroll: { onModule: unrollLoops },
  refcounts: { onModule: insertRefcounts, prunes: ["before"] },
  reuse: { onFunction: reuseBoxes },
  "in-place-calls": { onModule: lendInPlace, notesChanges: true },
  gvn: { onFunction: numberValues, preserves: [EFFECTS] },
  "forward-lookups": { onFunction: forwardLookups, preserves: [EFFECTS] },
  "list-promotion": { onFunction: promoteLists, preserves: [EFFECTS] },
  "dead-stores": { onFunction: removeDeadStores, preserves: [EFFECTS] },
  licm: { onFunction: hoistInvariants, preserves: [EFFECTS] },
  "cancel-counts": { onFunction: cancelCounts, preserves: [EFFECTS] },
  "check-elimination": { onFunction: eliminateChecks, preserves: [EFFECTS] },
  "loop-versioning": { onFunction: versionLoops, preserves: [EFFECTS] },
  vectorize: { onFunction: vectorizeLoops },
  "unroll-and-jam": { onFunction: jamLoops, preserves: [EFFECTS] },
  "if-conversion": { onFunction: convertIfs },
  expand: { onModule: expandOperations, prunes: ["before"] },
  "address-folding": { onFunction: foldAddresses },
  "resumable-loops": { onModule: makeLoopsResumable, prunes: ["after"] },
  rotate: { onFunction: rotateLoops },
  "state-globals": { onModule: keepStateInGlobals, prunes: ["before"] },
  "wide-calls": { onModule: spillWideCalls, prunes: ["before"] },
};
