// One project, written in Mux and in TypeScript: modules of 100 lines, each importing the one before, and a main file
// that imports them all.
const MODULES = 50;

const muxModule = (n) => `${n > 0 ? `import part${n - 1}` : "// The first part."}

enum Event${n} {
    Sale(string item, int count),
    Refund(int amount),
    Closed
}

/// The stock of one shop.
class Shop${n} {
    string name
    int takings
    map<string, int> stock

    func restock(string item, int count) returns void {
        auto held = self.stock.get(item).value_or(0)
        self.stock[item] = held + count
    }

    func apply(Event${n} event) returns bool {
        match event {
            Sale(item, count) {
                auto held = self.stock.get(item).value_or(0)
                if held < count {
                    return false
                }
                self.stock[item] = held - count
                self.takings += count * price(item)
            }
            Refund(amount) {
                self.takings -= amount
            }
            Closed {
                return false
            }
        }
        return true
    }

    func describe() returns string {
        return self.name + ": " + self.takings.to_string()
    }
}

func price(string item) returns int {
    return item.length() * ${n + 1}
}

func largest<T>(list<T> items, func(T) returns int score) returns optional<T> {
    optional<T> best = none
    auto highest = 0
    for item in items {
        auto value = score(item)
        if value > highest {
            highest = value
            best = some(item)
        }
    }
    return best
}

func parse(string line) returns Event${n} {
    auto words = line.trim().split(" ")
    if words.size() == 2 {
        return Event${n}.Sale(words[0], words[1].length())
    }
    if words[0].starts_with("-") {
        return Event${n}.Refund(words[0].length())
    }
    return Event${n}.Closed
}

func histogram(list<string> lines) returns map<int, int> {
    map<int, int> counts = {:}
    for line in lines {
        auto size = line.length()
        counts[size] = counts.get(size).value_or(0) + 1
    }
    return counts
}

func run(list<string> lines) returns int {
    auto shop = Shop${n}.new()
    auto accepted = 0
    for i in range(0, lines.size()) {
        shop.restock(lines[i], i)
        if shop.apply(parse(lines[i])) {
            accepted++
        }
    }
    auto lengths = lines.map(func(string line) returns int {
        return line.length() + accepted
    })
    auto top = largest(lengths, func(int size) returns int {
        return size % 7
    })
    print(shop.describe())
    auto rest = ${n > 0 ? `part${n - 1}.price("rest")` : "0"}
    return top.value_or(0) + histogram(lines).size() + rest
}
`;

const typeScriptModule = (n) => `${n > 0 ? `import * as part${n - 1} from "./part${n - 1}";` : "// The first part."}

export type Event${n} =
    | { kind: "sale"; item: string; count: number }
    | { kind: "refund"; amount: number }
    | { kind: "closed" };

/** The stock of one shop. */
export class Shop${n} {
    name = "";
    takings = 0;
    stock = new Map<string, number>();

    restock(item: string, count: number): void {
        const held = this.stock.get(item) ?? 0;
        this.stock.set(item, held + count);
    }

    apply(event: Event${n}): boolean {
        switch (event.kind) {
            case "sale": {
                const held = this.stock.get(event.item) ?? 0;
                if (held < event.count) {
                    return false;
                }
                this.stock.set(event.item, held - event.count);
                this.takings += event.count * price(event.item);
                break;
            }
            case "refund":
                this.takings -= event.amount;
                break;
            case "closed":
                return false;
        }
        return true;
    }

    describe(): string {
        return this.name + ": " + this.takings.toString();
    }
}

export function price(item: string): number {
    return item.length * ${n + 1};
}

export function largest<T>(items: T[], score: (item: T) => number): T | undefined {
    let best: T | undefined = undefined;
    let highest = 0;
    for (const item of items) {
        const value = score(item);
        if (value > highest) {
            highest = value;
            best = item;
        }
    }
    return best;
}

export function parse(line: string): Event${n} {
    const words = line.trim().split(" ");
    if (words.length === 2) {
        return { kind: "sale", item: words[0], count: words[1].length };
    }
    if (words[0].startsWith("-")) {
        return { kind: "refund", amount: words[0].length };
    }
    return { kind: "closed" };
}

export function histogram(lines: string[]): Map<number, number> {
    const counts = new Map<number, number>();
    for (const line of lines) {
        const size = line.length;
        counts.set(size, (counts.get(size) ?? 0) + 1);
    }
    return counts;
}

export function run(lines: string[]): number {
    const shop = new Shop${n}();
    let accepted = 0;
    for (let i = 0; i < lines.length; i++) {
        shop.restock(lines[i], i);
        if (shop.apply(parse(lines[i]))) {
            accepted++;
        }
    }
    const lengths = lines.map((line: string): number => {
        return line.length + accepted;
    });
    const top = largest(lengths, (size: number): number => {
        return size % 7;
    });
    console.log(shop.describe());
    const rest = ${n > 0 ? `part${n - 1}.price("rest")` : "0"};
    return (top ?? 0) + histogram(lines).size + rest;
}
`;

const numbers = Array.from({ length: MODULES }, (_, n) => n);
const lines = (line) => numbers.map(line).join("\n");
const modules = (extension, text) => Object.fromEntries(numbers.map((n) => [`part${n}.${extension}`, text(n)]));

export const muxProject = {
  ...modules("mux", muxModule),
  "main.mux": `${lines((n) => `import part${n}`)}

func main() returns void {
    auto lines = ["tea 2", "-5"]
    auto total = 0
${lines((n) => `    total += part${n}.run(lines)`)}
    auto shop = part0.Shop0.new()
    print(shop.describe())
}
`,
};

export const typeScriptProject = {
  ...modules("ts", typeScriptModule),
  "main.ts": `${lines((n) => `import * as part${n} from "./part${n}";`)}

export function main(): void {
    const lines = ["tea 2", "-5"];
    let total = 0;
${lines((n) => `    total += part${n}.run(lines);`)}
    const shop = new part0.Shop0();
    console.log(shop.describe());
}
`,
  "console.d.ts": "declare const console: { log(text: string): void };\n",
  "tsconfig.json": JSON.stringify({ compilerOptions: { strict: true, target: "es2022", lib: ["es2022"], types: [] } }),
};
