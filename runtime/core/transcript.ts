/** Decodes an output stream, and hands it to the caller's handler or else keeps it. */
export class Transcript {
  text = "";
  private readonly decoder = new TextDecoder("utf-8", { ignoreBOM: true });

  constructor(private readonly handler: ((text: string) => void) | undefined) {}

  get isWatched(): boolean {
    return this.handler !== undefined;
  }

  write(bytes: Uint8Array): void {
    this.add(this.decoder.decode(bytes, { stream: true }));
  }

  add(text: string): void {
    if (!this.handler) this.text += text;
    else if (text !== "") this.handler(text);
  }
}
