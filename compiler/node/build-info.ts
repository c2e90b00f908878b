// scripts/build.mjs fills these in.
declare const MUX_VERSION: string;
declare const MUX_BUILD_ID: string;

export const VERSION: string = MUX_VERSION;
/** A hash of all that the compiler was built from. */
export const BUILD_ID: string = MUX_BUILD_ID;
