import { type DirectoryEntry, MemoryProvider, type SourceContent, type SourceProvider } from "../modules/provider.ts";

export type Overlays = Readonly<Record<string, SourceContent>>;

/** Some files, such as an editor's unsaved ones, laid over another provider's. They need not exist there. */
export class OverlayProvider implements SourceProvider {
  private readonly byPath: MemoryProvider;
  /** So that an overlay is found by every path and link that leads to its file. */
  private readonly byIdentity = new Map<string | undefined, SourceContent>();

  constructor(
    private readonly base: SourceProvider,
    overlays: Overlays,
  ) {
    this.byPath = new MemoryProvider(overlays);
    for (const [path, content] of Object.entries(overlays)) this.byIdentity.set(this.identify(path), content);
    this.byIdentity.delete(undefined);
  }

  read(path: string): SourceContent | undefined {
    return this.byPath.read(path) ?? this.byIdentity.get(this.identify(path)) ?? this.base.read(path);
  }

  list(path: string): readonly DirectoryEntry[] | undefined {
    const [saved, overlaid] = [this.base.list(path), this.byPath.list(path)];
    if (!saved || !overlaid) return saved ?? overlaid;
    return [...saved, ...overlaid.filter(({ name }) => !saved.some((entry) => entry.name === name))];
  }

  identify(path: string): string | undefined {
    return this.base.identify?.(path);
  }

  linkTarget(path: string): string | undefined {
    return this.base.linkTarget?.(path);
  }
}
