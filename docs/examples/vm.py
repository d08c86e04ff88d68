import sys

SIZE = 6000
LENGTHS = {1: 4, 2: 4, 3: 2, 4: 2, 5: 3, 6: 3, 7: 4, 8: 4, 9: 2}
words = [int(word) for word in open(sys.argv[1]).read().split(",")]
memory = (words + [0] * SIZE)[:SIZE]
pc = base = 0


def at(n: int) -> int:
    mode = memory[pc] // (100, 1000, 10000)[n - 1] % 10
    return [memory[pc + n], pc + n, memory[pc + n] + base][mode] % SIZE


while True:
    opcode = memory[pc] % 100
    if opcode == 99:
        break
    a, target = memory[at(1)], pc + LENGTHS[opcode]
    if opcode in (1, 2, 7, 8):
        b = memory[at(2)]
        memory[at(3)] = {1: a + b, 2: a * b, 7: int(a <= b), 8: int(a == b)}[opcode]
    elif opcode == 3:
        memory[at(1)] = int(input())
    elif opcode == 4:
        print(a)
    elif opcode == 9:
        base += a
    elif (a != 0) == (opcode == 5):
        target = memory[at(2)]
    pc = target
