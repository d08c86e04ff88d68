import sys

STEPS = {1: -1j, 2: 1j, 3: -1, 4: 1}  # north, south, west, east
visits = {0j: 1}
here = ahead = 0j
for line in sys.stdin:
    if line.strip() == "?":  # The program waits: go where we have been least.
        move = min(STEPS, key=lambda move: visits.get(here + STEPS[move], 0))
        ahead = here + STEPS[move]
        print(move, flush=True)
    elif int(line) == 0:  # A wall.
        visits[ahead] = sys.maxsize
    else:
        here, visits[ahead] = ahead, visits.get(ahead, 0) + 1
        if int(line) == 2 and visits[here] == 1:
            print("Oxygen at", here, file=sys.stderr)
