import type { Profiler } from "node:inspector";

const SAMPLE_MICROSECONDS = 500;

export type CpuProfile = Profiler.Profile;

/** The copies that one site made, of literals or of other values. */
export interface CopyCount {
  readonly site: number;
  readonly isLiteral: boolean;
  times: number;
  bytes: number;
}

export interface Profile {
  readonly cpu: CpuProfile;
  readonly copies: readonly CopyCount[];
}

/** Kept outside the module, so that the counts outlast a crash or a timeout. Give `imports` to `Program`. */
export class CopyCounts {
  private readonly counts: CopyCount[] = [];
  readonly imports: WebAssembly.Imports = {
    mux_profile: {
      copied: (site: number, bytes: number, isLiteral: number): void => {
        if (bytes === 0) return;
        const key = site * 2 + isLiteral;
        this.counts[key] ??= { site, isLiteral: isLiteral !== 0, times: 0, bytes: 0 };
        this.counts[key].times++;
        this.counts[key].bytes += bytes >>> 0;
      },
    },
  };

  all(): CopyCount[] {
    return Object.values(this.counts);
  }
}

/** Samples this thread while it does the work. */
export async function profiled<T>(work: () => T | Promise<T>): Promise<{ result: T; cpu: CpuProfile }> {
  const session = new (await import("node:inspector/promises")).Session();
  session.connect();
  try {
    await session.post("Profiler.enable");
    await session.post("Profiler.setSamplingInterval", { interval: SAMPLE_MICROSECONDS });
    await session.post("Profiler.start");
    const result = await work();
    return { result, cpu: (await session.post("Profiler.stop")).profile };
  } finally {
    session.disconnect();
  }
}
