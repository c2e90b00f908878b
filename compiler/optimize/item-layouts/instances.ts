// A function that is generic in classes of lists has an instance for each set of classes that it is called with. Any
// other function has one.
import type { Instruction, IrFunction, IrModule, Value } from "../../ir/ir.ts";
import { forEachInstruction } from "../../ir/walk.ts";
import type { ListClass, ListClasses } from "./classes.ts";

export interface Instance {
  readonly fn: IrFunction;
  /** What stands for each of the function's generic classes. */
  readonly classes: readonly ListClass[];
}

export class Instances {
  private readonly known = new Map<IrFunction, Map<string, Instance>>();
  private readonly ids = new Map<ListClass, number>();

  constructor(
    module: IrModule,
    readonly lists: ListClasses,
  ) {
    const pending = module.functions.filter((fn) => lists.genericsOf(fn).length === 0).map((fn) => this.only(fn));
    const seen = new Set(pending);
    for (const instance of seen) {
      if (!lists.users.has(instance.fn)) continue;
      forEachInstruction(instance.fn.body, (each) => {
        const callee = lists.sites.has(each) && this.calledBy(each, instance);
        if (callee) seen.add(callee);
      });
    }
  }

  of(fn: IrFunction): Instance[] {
    return [...(this.known.get(fn)?.values() ?? [])];
  }

  calledBy(call: Instruction, caller: Instance): Instance | undefined {
    const site = this.lists.sites.get(call);
    if (!site) return call.callee && this.only(call.callee);
    return this.instance(
      site.callee,
      site.classes.map((each) => this.resolve(each, caller)),
    );
  }

  classOf(value: Value, instance: Instance): ListClass | undefined {
    const own = this.lists.classOf(value);
    return own && this.resolve(own, instance);
  }

  private resolve(listClass: ListClass, { fn, classes }: Instance): ListClass {
    const root = listClass.root();
    return classes[this.lists.genericsOf(fn).indexOf(root)] ?? root;
  }

  private only(fn: IrFunction): Instance {
    return this.instance(fn, []);
  }

  private instance(fn: IrFunction, classes: readonly ListClass[]): Instance {
    for (const each of classes) if (!this.ids.has(each)) this.ids.set(each, this.ids.size);
    const key = classes.map((each) => this.ids.get(each)).join();
    const instances = this.known.get(fn) ?? new Map<string, Instance>();
    const instance = instances.get(key) ?? { fn, classes };
    this.known.set(fn, instances.set(key, instance));
    return instance;
  }
}
