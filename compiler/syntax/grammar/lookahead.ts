import {
  Alternation,
  type IOrAlt,
  type IProduction,
  type IToken,
  LLkLookaheadStrategy,
  NonTerminal,
  Option,
  type OptionalProductionType,
  Repetition,
  type Rule,
  Terminal,
} from "chevrotain";
import { typeIndex } from "../tokens.ts";

interface Cursor {
  LA(distance: number): IToken;
}

interface Site {
  readonly rule: Rule;
  readonly prodOccurrence: number;
}

/**
 * Decides by one token and the gates. Chevrotain's own strategy lists every path through the grammar again for each
 * decision, which would be most of the time that checking a small program takes; this keeps each rule's first tokens.
 */
export class FirstTokenLookahead extends LLkLookaheadStrategy {
  private readonly firstOfRule = new Map<Rule, ReadonlySet<number>>();

  constructor() {
    super({ maxLookahead: 1 });
  }

  override buildLookaheadForAlternation(site: Site): (alternatives?: IOrAlt<unknown>[]) => number | undefined {
    const candidates: number[][] = [];
    for (const [choice, alternative] of children(find(site, Alternation)).entries()) {
      for (const type of this.firstOfStep(alternative)) candidates[type] = [...(candidates[type] ?? []), choice];
    }
    return function (this: Cursor, alternatives) {
      for (const choice of candidates[this.LA(1).tokenTypeIdx] ?? []) {
        if (alternatives?.[choice].GATE?.() ?? true) return choice;
      }
      return undefined;
    };
  }

  override buildLookaheadForOptional(site: Site & { prodType: OptionalProductionType }): () => boolean {
    const first = this.first(find(site, site.prodType === "Option" ? Option : Repetition).definition);
    return function (this: Cursor) {
      return first.has(this.LA(1).tokenTypeIdx);
    };
  }

  /** No rule or alternative of this grammar can be empty, so only an OPTION or a MANY lets what follows come first. */
  private first(sequence: readonly IProduction[]): ReadonlySet<number> {
    const types = new Set<number>();
    for (const step of sequence) {
      for (const type of this.firstOfStep(step)) types.add(type);
      if (!(step instanceof Option || step instanceof Repetition)) break;
    }
    return types;
  }

  private firstOfStep(step: IProduction): Iterable<number> {
    if (step instanceof Terminal) return [typeIndex(step.terminalType), ...(step.terminalType.categoryMatches ?? [])];
    if (step instanceof Alternation) return children(step).flatMap((choice) => [...this.firstOfStep(choice)]);
    if (!(step instanceof NonTerminal)) return this.first(children(step));
    const known = this.firstOfRule.get(step.referencedRule) ?? this.first(step.referencedRule.definition);
    this.firstOfRule.set(step.referencedRule, known);
    return known;
  }
}

function children(step: IProduction): readonly IProduction[] {
  return step instanceof NonTerminal || !("definition" in step) ? [] : (step.definition as IProduction[]);
}

function find<Kind extends Alternation | Option | Repetition>(
  { rule, prodOccurrence }: Site,
  kind: abstract new (...args: never[]) => Kind,
): Kind {
  const pending: IProduction[] = [...rule.definition];
  for (const step of pending) {
    if (step instanceof kind && step.idx === prodOccurrence) return step;
    pending.push(...children(step));
  }
  throw new Error(`the rule ${rule.name} uses a production that its lookahead does not know`);
}
