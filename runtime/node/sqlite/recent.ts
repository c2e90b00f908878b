const MAX_STATEMENTS = 64;
/** A longer text has its data written into it, and is unlikely to come again. */
const MAX_LENGTH = 8192;

/** What is known of the latest statements, by their text. */
export class RecentStatements<T> extends Map<string, T> {
  override set(sql: string, known: T): this {
    if (sql.length > MAX_LENGTH) return this;
    if (this.size === MAX_STATEMENTS && !this.has(sql)) this.clear();
    return super.set(sql, known);
  }
}
