/* The TASEP's rule as scalar C, for a baseline: ./tasep STEPS prints seconds and flux. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { LENGTH = 1000, EACH_WAY = 350 };

static uint64_t state = 1;

static uint64_t random_word(void) {
    uint64_t z = state += 0x9E3779B97F4A7C15;
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9;
    z = (z ^ z >> 27) * 0x94D049BB133111EB;
    return z ^ z >> 31;
}

static int wrap(int x) { return x < 0 ? x + LENGTH : x >= LENGTH ? x - LENGTH : x; }

int main(int argc, char **argv) {
    long steps = argc > 1 ? atol(argv[1]) : 1000, moves = 0;
    signed char cells[LENGTH] = {0}, next[LENGTH], coins[LENGTH];
    for (int placed = 0; placed < 2 * EACH_WAY;) {
        int x = random_word() % LENGTH;
        if (!cells[x]) cells[x] = placed++ % 2 ? 1 : -1;
    }
    clock_t started = clock();
    for (long t = 0; t < steps; t++) {
        for (int x = 0; x < LENGTH; x++) coins[x] = random_word() < (uint64_t)(0.3 * 0x1p64);
        memset(next, 0, LENGTH);
        for (int x = 0; x < LENGTH; x++) {
            int way = cells[x];
            if (!way) continue;
            int ahead = wrap(x + way), beyond = wrap(x + 2 * way);
            int hops = !cells[ahead] && !(cells[beyond] == -way && coins[beyond]);
            int goes = coins[x] && (hops || (cells[ahead] == -way && coins[ahead]));
            next[goes ? ahead : x] = way;
            moves += goes;
        }
        memcpy(cells, next, LENGTH);
    }
    printf("%f %f\n", (double)(clock() - started) / CLOCKS_PER_SEC, (double)moves / steps / LENGTH);
}
