import type { Profiler } from "node:inspector";

const SAMPLE_MICROSECONDS = 500;

export type CpuProfile = Profiler.Profile;

/** Samples this thread while it does the work. */
export async function profiled<T>(work: () => T): Promise<{ result: T; profile: CpuProfile }> {
  const session = new (await import("node:inspector/promises")).Session();
  session.connect();
  try {
    await session.post("Profiler.enable");
    await session.post("Profiler.setSamplingInterval", { interval: SAMPLE_MICROSECONDS });
    await session.post("Profiler.start");
    const result = work();
    return { result, profile: (await session.post("Profiler.stop")).profile };
  } finally {
    session.disconnect();
  }
}
