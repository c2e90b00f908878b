import type { Block, Import, Statement } from "../ast.ts";
import type { Reporter } from "../reporter.ts";
import type { TokenList } from "../token-list.ts";
import type { Token } from "../tokens.ts";
import { StatementGrammar } from "./statements.ts";

export interface TopLevel {
  readonly statements: readonly Statement[];
  readonly imports: readonly Import[];
  readonly damaged: boolean;
}

/** The whole grammar. Building it costs more than most parses, so one instance serves every file. */
export class MuxParser extends StatementGrammar {
  private readonly file = this.RULE("file", (): TopLevel => ({ ...this.statementsUpToEnd(), imports: this.imports }));

  /** Chevrotain's checks of the grammar give the same answer every time, so only a test asks for them. */
  constructor({ validate } = { validate: false }) {
    super(validate);
    this.performSelfAnalysis();
  }

  parseFile(reporter: Reporter, tokens: TokenList): TopLevel {
    this.begin(reporter, tokens, tokens.all);
    return this.file();
  }

  protected override parseBody(reporter: Reporter, tokens: TokenList, opener: Token): Block {
    this.begin(reporter, tokens, [...tokens.all.slice(opener.index, opener.partner + 1), ...tokens.all.slice(-1)]);
    const body = this.block();
    reporter.assertLibraryIsSound();
    return body;
  }
}
