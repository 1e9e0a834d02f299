// Power-up values that follow from the seed and a variable's name. This heads each file of a model that draws them.
// Verilator may join those files into one, hence the guard.
#ifndef SLXS_DRAWS_H
#define SLXS_DRAWS_H

#include <algorithm>
#include <unordered_map>

#include "verilated.h"

inline uint64_t slxs_power_seed() {
    static const uint64_t seed = Verilated::threadContextp()->randSeed();
    return seed;
}

// The next value in the sequence that has this name.
inline uint64_t slxs_draw(uint64_t name) {
    static std::unordered_map<uint64_t, uint64_t> draws;
    uint64_t mixed = (slxs_power_seed() << 32 ^ name) + draws[name]++ * 0x9e3779b97f4a7c15;
    for (int round = 0; round < 3; round++) mixed = (mixed ^ mixed >> 31) * 0xbf58476d1ce4e5b9;
    return mixed;
}

// An older Verilator draws all values from one sequence, so one more variable changes those of the rest. A model
// built for tracing has more, and so has a design with a probe added. This restarts the sequence for each.
inline void slxs_draw_for(uint32_t name) {
    Verilated::threadContextp()->randSeed(static_cast<int>(slxs_draw(name) >> 33 | 1));
    for (int warm_up = 0; warm_up < 16; warm_up++) vl_rand64();
}

// A newer one draws by name itself, but gives every word of an array the same value. These take its place.
inline uint64_t slxs_draw_bits(int bits, uint64_t scope, uint64_t name) {
    if (Verilated::threadContextp()->randReset() == 0) return 0;
    return slxs_draw(scope ^ name) >> (64 - bits);
}

template <typename Wide>
Wide& slxs_draw_wide(int bits, Wide& words, uint64_t scope, uint64_t name) {
    for (int i = 0; 32 * i < bits; i++) words[i] = slxs_draw_bits(std::min(32, bits - 32 * i), scope, name);
    return words;
}

#define VL_SCOPED_RAND_RESET_I(...) static_cast<IData>(slxs_draw_bits(__VA_ARGS__))
#define VL_SCOPED_RAND_RESET_Q slxs_draw_bits
#define VL_SCOPED_RAND_RESET_W slxs_draw_wide
#define VL_SCOPED_RAND_RESET_ASSIGN_I VL_SCOPED_RAND_RESET_I
#define VL_SCOPED_RAND_RESET_ASSIGN_Q VL_SCOPED_RAND_RESET_Q
#define VL_SCOPED_RAND_RESET_ASSIGN_W VL_SCOPED_RAND_RESET_W

#endif
