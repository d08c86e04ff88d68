/* The yardstick for benches/compare: both machines as a plain switch, with no checks and no input.
   usage: plain intcode|synacor PROGRAM    Prints each output as a number. */
#include <stdint.h>
#include <stdio.h>
#include <string.h>

static long long cells[1 << 22];

static inline long long *cell_at(long long at, long long mode, long long base) {
    if (mode == 1) return &cells[at];
    if (mode == 2) return &cells[cells[at] + base];
    return &cells[cells[at]];
}

/* GCC takes code that main calls once for cold, and would then divide where it can multiply. */
__attribute__((hot, noinline)) static int intcode(FILE *file) {
    for (long long *cell = cells; fscanf(file, "%lld,", cell) == 1; cell++) {}
    for (long long pc = 0, base = 0;;) {
        const unsigned word = cells[pc];
#define CELL(n, place) (*cell_at(pc + n, word / place % 10, base))
        switch (word % 100) {
        case 1: CELL(3, 10000) = CELL(1, 100) + CELL(2, 1000); pc += 4; break;
        case 2: CELL(3, 10000) = CELL(1, 100) * CELL(2, 1000); pc += 4; break;
        case 4: printf("%lld\n", CELL(1, 100)); pc += 2; break;
        case 5: pc = CELL(1, 100) != 0 ? CELL(2, 1000) : pc + 3; break;
        case 6: pc = CELL(1, 100) == 0 ? CELL(2, 1000) : pc + 3; break;
        case 7: CELL(3, 10000) = CELL(1, 100) < CELL(2, 1000); pc += 4; break;
        case 8: CELL(3, 10000) = CELL(1, 100) == CELL(2, 1000); pc += 4; break;
        case 9: base += CELL(1, 100); pc += 2; break;
        default: return word != 99;
        }
    }
}

static int synacor(FILE *file) {
    /* The registers follow the memory, so an operand that names one is its index. */
    static uint16_t words[32768 + 8], stack[1 << 20];
    if (fread(words, sizeof *words, 32768, file) == 0) return 1;
    for (unsigned pc = 0, depth = 0;;) {
#define TO words[words[pc + 1]]
#define VALUE(n) (words[pc + n] < 32768 ? words[pc + n] : words[words[pc + n]])
        switch (words[pc]) {
        case 1: TO = VALUE(2); pc += 3; break;
        case 2: stack[depth++] = VALUE(1); pc += 2; break;
        case 3: TO = stack[--depth]; pc += 2; break;
        case 4: TO = VALUE(2) == VALUE(3); pc += 4; break;
        case 5: TO = VALUE(2) > VALUE(3); pc += 4; break;
        case 6: pc = VALUE(1); break;
        case 7: pc = VALUE(1) != 0 ? VALUE(2) : pc + 3; break;
        case 8: pc = VALUE(1) == 0 ? VALUE(2) : pc + 3; break;
        case 9: TO = (VALUE(2) + VALUE(3)) & 32767; pc += 4; break;
        case 10: TO = (VALUE(2) * VALUE(3)) & 32767; pc += 4; break;
        case 11: TO = VALUE(2) % VALUE(3); pc += 4; break;
        case 12: TO = VALUE(2) & VALUE(3); pc += 4; break;
        case 13: TO = VALUE(2) | VALUE(3); pc += 4; break;
        case 14: TO = ~VALUE(2) & 32767; pc += 3; break;
        case 15: TO = words[VALUE(2)]; pc += 3; break;
        case 16: words[VALUE(1)] = VALUE(2); pc += 3; break;
        case 17: stack[depth++] = pc + 2; pc = VALUE(1); break;
        case 18: pc = stack[--depth]; break;
        case 19: printf("%d\n", VALUE(1)); pc += 2; break;
        case 21: pc += 1; break;
        default: return words[pc] != 0;
        }
    }
}

int main(int count, char **arguments) {
    FILE *file = count == 3 ? fopen(arguments[2], "rb") : NULL;
    if (!file) return 2;
    return strcmp(arguments[1], "synacor") == 0 ? synacor(file) : intcode(file);
}
