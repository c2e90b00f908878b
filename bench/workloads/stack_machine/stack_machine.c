#include "../../support/support.h"

static char source[] =
    "push 1; set n\n"
    "next:; get n; get limit; less; unless done\n"
    "get n; call length; set steps\n"
    "get total; get steps; add; set total\n"
    "get steps; push 64; mod; dup; load; push 1; add; store\n"
    "get n; push 1; add; set n; jump next\n"
    "done:; get total; halt\n"
    "length:; push 0; set count\n"
    "again:; dup; push 1; equal; unless step\n"
    "drop; get count; return\n"
    "step:; get count; push 1; add; set count\n"
    "dup; push 2; mod; unless even\n"
    "push 3; mul; push 1; add; jump again\n"
    "even:; push 2; div; jump again\n";

typedef enum {
    PUSH, GET, SET, ADD, MUL, DIV, MOD, LESS, EQUAL, JUMP, UNLESS, CALL, RETURN, DUP, DROP, LOAD, STORE, HALT
} Opcode;
static const char *const MNEMONICS[] = {"push", "get", "set", "add", "mul", "div", "mod", "less", "equal",
    "jump", "unless", "call", "return", "dup", "drop", "load", "store", "halt"};

typedef struct { uint8_t opcode; int32_t operand; } Instruction;
typedef struct { const char *names[16]; int count; } Names;

static int intern(Names *names, const char *name) {
    for (int i = 0; i < names->count; i++)
        if (strcmp(names->names[i], name) == 0) return i;
    names->names[names->count] = name;
    return names->count++;
}

static void assemble(char *text, Names *slots, Instruction *code) {
    char *statements[128];
    Names labels = {0};
    int count = 0, addresses[16];
    for (char *piece = strtok(text, ";\n"); piece; piece = strtok(NULL, ";\n")) {
        piece += strspn(piece, " ");
        char *colon = strchr(piece, ':');
        if (colon) {
            *colon = 0;
            addresses[intern(&labels, piece)] = count;
        } else {
            statements[count++] = piece;
        }
    }
    for (int i = 0; i < count; i++) {
        char *mnemonic = strtok(statements[i], " "), *word = strtok(NULL, " ");
        Opcode opcode = PUSH;
        while (strcmp(MNEMONICS[opcode], mnemonic) != 0)
            if (opcode++ == HALT) abort();
        code[i].opcode = opcode;
        if (opcode == PUSH) code[i].operand = atoi(word);
        else if (opcode == GET || opcode == SET) code[i].operand = intern(slots, word);
        else if (word) code[i].operand = addresses[intern(&labels, word)];
    }
}

static i64 run(const Instruction *code, i64 *variables, i64 *memory) {
    i64 stack[256], *top = stack;
    const Instruction *calls[64], **call = calls, *next = code;
    for (;;) {
        Instruction instruction = *next++;
        switch (instruction.opcode) {
        case PUSH: *++top = instruction.operand; break;
        case GET: *++top = variables[instruction.operand]; break;
        case SET: variables[instruction.operand] = *top--; break;
        case ADD: top--; top[0] += top[1]; break;
        case MUL: top--; top[0] *= top[1]; break;
        case DIV: top--; top[0] /= top[1]; break;
        case MOD: top--; top[0] %= top[1]; break;
        case LESS: top--; top[0] = top[0] < top[1]; break;
        case EQUAL: top--; top[0] = top[0] == top[1]; break;
        case JUMP: next = code + instruction.operand; break;
        case UNLESS: if (*top-- == 0) next = code + instruction.operand; break;
        case CALL: *call++ = next; next = code + instruction.operand; break;
        case RETURN: next = *--call; break;
        case DUP: top[1] = top[0]; top++; break;
        case DROP: top--; break;
        case LOAD: *top = memory[*top]; break;
        case STORE: memory[top[-1]] = top[0]; top -= 2; break;
        case HALT: return *top;
        }
    }
}

int main(void) {
    static Instruction code[128];
    Names slots = {0};
    assemble(source, &slots, code);
    i64 variables[16] = {0}, memory[64] = {0};
    variables[intern(&slots, "limit")] = read_size();
    i64 checksum = run(code, variables, memory);
    for (int i = 0; i < 64; i++) checksum = (checksum * 31 + memory[i]) % 1000000007;
    print_int(checksum);
}
