import type { Random } from "./random.ts";
import { INT, partsOf, type Type } from "./types.ts";

export interface Variable {
  readonly name: string;
  readonly type: Type;
  /** A constant, or a counter that the end of a loop or a recursion depends on. */
  readonly isFixed?: boolean;
  /** An int that is likely to be a valid index. */
  readonly isSmall?: boolean;
}

export interface Callable {
  readonly name: string;
  readonly params: readonly Type[];
  readonly result: Type;
  readonly isGeneric?: boolean;
  /** The classes and `dyn`s that have it as a method. */
  readonly receivers?: readonly Type[];
  /** For a recursive function: what to give as its first argument, which it counts down. */
  readonly fuel?: string;
}

/** What one program leans towards. Programs that each do a few things often find more than ones that all do all. */
export class Style {
  /** The variable that the last place started from. Coming back to it is what makes places overlap. */
  lastRoot: Variable | undefined;
  private readonly weights = new Map<string, number>();
  private names = 0;

  constructor(
    readonly random: Random,
    readonly types: readonly Type[],
    /** How likely each choice is to risk a panic. */
    readonly daring: number,
  ) {}

  weight(feature: string, usual: number): number {
    const factor = this.weights.get(feature) ?? this.random.pick([0, 0.5, 1, 1, 4]);
    this.weights.set(feature, factor);
    return factor * usual;
  }

  freshName(): string {
    return `v${this.names++}`;
  }
}

interface Surroundings {
  readonly style: Style;
  readonly callables: readonly Callable[];
  /** Absent where `return` is not allowed. */
  readonly result?: Type;
  readonly isInLoop?: boolean;
  /** How many more blocks may open inside one another. */
  readonly room: number;
}

export class Scope {
  readonly random: Random;

  constructor(
    readonly around: Surroundings,
    readonly variables: Variable[],
  ) {
    this.random = around.style.random;
  }

  /** For variables that only the shape which names them may use. */
  freshNames(count: number): string[] {
    return Array.from({ length: count }, () => this.around.style.freshName());
  }

  inner(changes: Partial<Surroundings> = {}): Scope {
    return new Scope({ ...this.around, room: this.around.room - 1, ...changes }, [...this.variables]);
  }

  declare(type: Type, traits: Partial<Variable> = {}): string {
    const variable = { name: this.around.style.freshName(), type, ...traits };
    this.variables.push(variable);
    return variable.name;
  }

  weight(feature: string, usual: number): number {
    return this.around.style.weight(feature, usual);
  }

  dares(): boolean {
    return this.random.chance(this.around.style.daring);
  }

  /** One of the program's favourite types, or a part of one. */
  someType(): Type {
    const type = this.random.pick(this.around.style.types);
    return this.random.chance(0.3) ? (this.random.pick(partsOf(type)) ?? INT) : type;
  }
}
