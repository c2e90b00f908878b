/** The address of this page or worker. */
export function ownUrl(): string | undefined {
  return globalThis.document?.baseURI ?? globalThis.location?.href;
}
