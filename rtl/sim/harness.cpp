// The bench around the Verilated board. Bytes from standard input are driven,
// bit by bit, into the RX pin, and the TX pin is decoded to standard output.
// It sees only pins: two of them tell it when the board is idle, so that it can sleep.
//
// DIVIDER is the number of clocks in a bit. The bench ends when its input does.
//
//   +wave=FILE      after SIGUSR1, trace the clocks in which the core runs
//   +coverage=FILE  write line coverage at the end
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdint>
#include <string>

#include "Vboard.h"
#include "verilated.h"
#if VM_TRACE
#include "verilated_vcd_c.h"
#endif
#if VM_COVERAGE
#include "verilated_cov.h"
#endif

namespace {

volatile std::sig_atomic_t tracing = 0;

std::string plus_arg(VerilatedContext& context, const std::string& name) {
    const std::string match = context.commandArgsPlusMatch((name + "=").c_str());
    return match.empty() ? match : match.substr(name.size() + 2);
}

class Bench {
public:
    explicit Bench(VerilatedContext& context) : board_(&context) {
#if VM_TRACE
        board_.trace(&wave_, 99);
        wave_.set_time_unit("ns");
        wave_.set_time_resolution("ns");
        wave_.open(plus_arg(context, "wave").c_str());
#endif
        board_.rx_i = 1;
        board_.rst_i = 1;
        for (int i = 0; i < 16; i++) tick();
        board_.rst_i = 0;
        // A netlist has its own power-on reset, which takes longer.
        for (int i = 0; i < 2048; i++) tick();
    }

    ~Bench() { board_.final(); }

    // Holds each of the ten bits of a frame on the RX pin; 0x3ff is an idle line.
    void drive(unsigned frame) {
        for (int bit = 0; bit < 10; bit++) {
            board_.rx_i = frame >> bit & 1;
            for (int i = 0; i < DIVIDER; i++) {
                tick();
                if (countdown_ > 0 || !board_.tx_o) decode();
            }
        }
    }

    bool busy() const { return board_.running_o || board_.serving_o || countdown_ > 0; }

    std::string received;

private:
    void tick() {
        board_.clk_i = 0;
        board_.eval();
        trace();
        board_.clk_i = 1;
        board_.eval();
        trace();
    }

    void trace() {
#if VM_TRACE
        if (tracing && board_.running_o) wave_.dump(time_ += 5);
#endif
    }

    // Samples the TX pin in the middle of each bit.
    void decode() {
        if (countdown_ == 0) {
            countdown_ = DIVIDER / 2;
            frame_ = sampled_ = 0;
        } else if (--countdown_ == 0) {
            frame_ |= board_.tx_o << sampled_;
            if (++sampled_ < 10) countdown_ = DIVIDER;
            else if ((frame_ & 0x201) == 0x200) received.push_back(static_cast<char>(frame_ >> 1));
        }
    }

    Vboard board_;
    int countdown_ = 0;
    unsigned frame_ = 0, sampled_ = 0;
#if VM_TRACE
    VerilatedVcdC wave_;
    uint64_t time_ = 0;
#endif
};

// What no one reads is lost in the end, as it would be in a USB serial chip.
void deliver(std::string& bytes) {
    constexpr size_t kBuffered = 1 << 16;
    if (bytes.empty()) return;
    const ssize_t written = write(STDOUT_FILENO, bytes.data(), bytes.size());
    if (written > 0) bytes.erase(0, written);
    if (bytes.size() > kBuffered) bytes.clear();
}

void serve(Bench& bench) {
    // System calls cost more than clocks, so they come only this many byte times apart.
    constexpr int kBatch = 256 / DIVIDER + 1;
    unsigned char input[kBatch];
    for (int idle_batches = 0;;) {
        deliver(bench.received);
        if (idle_batches >= 2) {
            pollfd line{STDIN_FILENO, static_cast<short>(bench.received.empty() ? POLLIN : POLLIN | POLLOUT), 0};
            poll(&line, 1, -1);
        }
        const ssize_t count = read(STDIN_FILENO, input, sizeof input);
        if (count == 0 || (count < 0 && errno != EAGAIN && errno != EINTR)) return;
        for (int i = 0; i < kBatch; i++) bench.drive(i < count ? 0x200 | input[i] << 1 : 0x3ff);
        idle_batches = count > 0 || bench.busy() ? 0 : idle_batches + 1;
    }
}

}  // namespace

int main(int argc, char** argv) {
    VerilatedContext context;
    context.randReset(2);  // every register and memory word powers up random
    context.commandArgs(argc, argv);
    context.traceEverOn(VM_TRACE);
    std::signal(SIGUSR1, [](int) { tracing = 1; });
    fcntl(STDIN_FILENO, F_SETFL, fcntl(STDIN_FILENO, F_GETFL) | O_NONBLOCK);

    Bench bench(context);
    serve(bench);
#if VM_COVERAGE
    context.coveragep()->write(plus_arg(context, "coverage").c_str());
#endif
}
