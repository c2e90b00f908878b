// Calls to a worker's functions.

type Functions = Readonly<Record<string, (...args: never[]) => unknown>>;

interface Call {
  readonly name: string;
  readonly args: never[];
}

type Reply = { readonly result: unknown } | { readonly error: string };

/** The worker's side. Each call brings a port for its reply. */
export function serve(functions: Functions): void {
  addEventListener("message", async ({ data: { name, args }, ports: [port] }: MessageEvent<Call>) => {
    try {
      port.postMessage({ result: await functions[name](...args) } satisfies Reply);
    } catch (error) {
      port.postMessage({ error: error instanceof Error ? error.message : String(error) } satisfies Reply);
    }
  });
}

/**
 * The page's side. The worker starts at the first call, and again after it has been stopped or a call has failed: a
 * worker remembers a failed download, and only a new one tries again.
 */
export class Remote<Served extends Functions> {
  private worker: Worker | undefined;
  private readonly pending = new Set<(reason: unknown) => void>();

  constructor(private readonly start: () => Worker) {}

  call<Name extends keyof Served & string>(
    name: Name,
    ...args: Parameters<Served[Name]>
  ): Promise<Awaited<ReturnType<Served[Name]>>> {
    return new Promise((resolve, reject) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = ({ data }: MessageEvent<Reply>): void => {
        port1.close();
        if (!this.pending.has(reject)) return;
        if ("error" in data) this.stop(new Error(data.error));
        else resolve(data.result as Awaited<ReturnType<Served[Name]>>);
        this.pending.delete(reject);
      };
      this.worker ??= this.start();
      this.worker.onerror = ({ message }: ErrorEvent): void =>
        this.stop(new Error(message ?? "a worker failed to load"));
      this.pending.add(reject);
      this.worker.postMessage({ name, args }, [port2, ...args.filter((arg: unknown) => arg instanceof MessagePort)]);
    });
  }

  /** Ends whatever it is doing. An idle worker is left, since it is warm. */
  interrupt(reason: unknown): void {
    if (this.pending.size > 0) this.stop(reason);
  }

  private stop(reason: unknown): void {
    this.worker?.terminate();
    this.worker = undefined;
    for (const reject of this.pending) reject(reason);
    this.pending.clear();
  }
}
