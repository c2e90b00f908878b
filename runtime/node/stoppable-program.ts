// A program with extern functions, under a time limit.
import vm from "node:vm";
import { ExternProgram } from "../interop/program.ts";

const TIMED_OUT = new Error("the program timed out");

export class StoppableProgram extends ExternProgram {
  private deadline = Number.POSITIVE_INFINITY;
  private context: vm.Context | undefined;

  /** Gives the exit status, or nothing after a timeout. */
  async runWithin(timeoutMs: number | undefined, signal?: AbortSignal): Promise<number | undefined> {
    this.deadline = performance.now() + (timeoutMs ?? Number.POSITIVE_INFINITY);
    const timer = timeoutMs === undefined ? undefined : setTimeout(() => this.stopAs(TIMED_OUT), timeoutMs);
    try {
      return await this.run(signal);
    } catch (error) {
      if (error === TIMED_OUT) return undefined;
      throw error;
    } finally {
      clearTimeout(timer);
    }
  }

  /** No timer fires while the program computes, but a script's timeout does. */
  override enter(name: string): unknown {
    if (!Number.isFinite(this.deadline)) return super.enter(name);
    this.context ??= vm.createContext();
    this.context.work = (): unknown => super.enter(name);
    try {
      return vm.runInContext("work()", this.context, {
        timeout: Math.max(1, Math.ceil(this.deadline - performance.now())),
      });
    } catch (error) {
      throw Object(error).code === "ERR_SCRIPT_EXECUTION_TIMEOUT" ? this.stopAs(TIMED_OUT) : error;
    }
  }
}
