// Runs bare.v for the number of clocks given.
#include <cstdlib>

#include "Vbare.h"

int main(int, char** argv) {
    Vbare core;
    const long clocks = std::atol(argv[1]);
    for (long i = 0; i < clocks; i++) {
        core.rst_i = i == 0;
        core.clk_i = 0;
        core.eval();
        core.clk_i = 1;
        core.eval();
    }
}
