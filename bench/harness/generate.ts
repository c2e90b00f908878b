// A long program of ordinary code, for measuring how builds scale. Every part is reached from `main`, depends on the
// input, and has constants of its own, so that none can be dropped, folded or merged with another.

function ledger(n: number): string {
  return `class Ledger${n} {
    map<string, int> balances
    list<string> notes

    func deposit(string owner, int amount) returns void {
        self.balances[owner] = self.balances.get_or(owner, 0) + amount
    }

    func withdraw(string owner, int amount) returns result<int, string> {
        auto balance = self.balances.get_or(owner, 0)
        if balance < amount {
            return err(owner + " lacks " + (amount - balance).to_string())
        }
        self.balances[owner] = balance - amount
        return ok(balance - amount)
    }
}

func part${n}(int seed) returns int {
    auto ledger = Ledger${n}.new()
    auto total = 0
    for day in range(0, seed % 7 + 3) {
        auto owner = "owner" + (day % ${2 + (n % 5)}).to_string()
        ledger.deposit(owner, day * ${n + 2})
        match ledger.withdraw(owner, ${n + 11}) {
            ok(left) { total += left }
            err(reason) { ledger.notes.push_back(reason) }
        }
    }
    return total + ledger.notes.join(", ").length()
}
`;
}

function formula(n: number): string {
  return `enum Formula${n} {
    Constant${n}(int value)
    Scaled${n}(Formula${n} inner, int factor)
    Sum${n}(list<Formula${n}> terms)
}

func evaluate${n}(Formula${n} formula) returns int {
    match formula {
        Constant${n}(value) { return value }
        Scaled${n}(Constant${n}(0), _) { return ${n} }
        Scaled${n}(inner, factor) { return evaluate${n}(inner) * factor % ${1000 + n} }
        Sum${n}(terms) {
            auto sum = 0
            for term in terms {
                sum += evaluate${n}(term)
            }
            return sum
        }
    }
}

func part${n}(int seed) returns int {
    auto formula = Constant${n}(seed)
    for depth in range(0, seed % 5 + 1) {
        formula = Sum${n}([Scaled${n}(formula, depth + ${n}), Constant${n}(depth)])
    }
    return evaluate${n}(formula)
}
`;
}

function grid(n: number): string {
  return `func smooth${n}(list<list<float>> cells) returns list<list<float>> {
    auto next = cells
    for row in range(1, cells.size() - 1) {
        for column in range(1, cells[row].size() - 1) {
            auto across = cells[row][column - 1] + cells[row][column + 1]
            auto down = cells[row - 1][column] + cells[row + 1][column]
            next[row][column] = (across + down) / 4.${n}
        }
    }
    return next
}

func part${n}(int seed) returns int {
    auto side = seed % 4 + 3
    auto cells = [[${n}.5].repeat(side)].repeat(side)
    cells[0][1] = seed.to_float()
    auto passes = 0
    while passes < ${2 + (n % 3)} {
        cells = smooth${n}(cells)
        passes++
    }
    auto warm = cells[1].filter(func(float cell) returns bool { return cell > ${n}.25 })
    return warm.size() + cells[1][1].to_int()
}
`;
}

const TEMPLATES = [ledger, formula, grid];

/** A program of at least `lines` lines, and at most one part more. */
export function generateProgram(lines: number): string {
  const parts: string[] = [];
  const calls: string[] = [];
  for (let n = 0, written = 0; written < lines; n++) {
    const part = TEMPLATES[n % TEMPLATES.length](n);
    parts.push(part);
    calls.push(`    state = (state + part${n}(state)) % 1000003\n`);
    written += part.split("\n").length + 1;
  }
  const main = `func main() returns void {
    auto state = read_line().length()
${calls.join("")}    print(state.to_string())
}
`;
  return [...parts, main].join("\n");
}
