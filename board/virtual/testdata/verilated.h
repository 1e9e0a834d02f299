// As much of Verilator's library as draws.h needs, so that a test of it does not depend on the installed version.
#pragma once
#include <cstdint>

using IData = uint32_t;

struct Context {
    int seed;
    int randReset() const { return 2; }
    int randSeed() const { return seed; }
    void randSeed(int next) { seed = next; }
};

struct Verilated {
    static Context* threadContextp() {
        static Context context;
        return &context;
    }
};

inline uint64_t vl_rand64() { return 0; }
