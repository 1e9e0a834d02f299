// The bench around the Verilated board. Bytes from standard input are driven,
// bit by bit, into the RX pin, and the TX pin is decoded to standard output.
// It needs only pins: two of them tell it when the board is idle, so that it can sleep.
// What the design prints goes to standard error, with lines of ours that start with "%slxs:".
//
// DIVIDER is the number of clocks in a bit. The bench ends when its input does, or at SIGURG.
//
//   +wave=FILE      after SIGUSR1, trace the clocks in which the core runs
//   +wave_from=N    but not before N cycles are counted, if the count can be seen
//   +in_turn        send a frame only when the last is answered, so that the host's pace changes no clock
//   +must_answer    with +in_turn, fail if a frame gets no answer
//   +coverage=FILE  write line coverage at the end, less what ran on random values before reset took hold
//
// BIT_CLOCKS, if defined, is the exact length of a bit on a real board's line. Each bit sent is then measured.
//
//   +slxs_slow=N    make the bits received N percent longer, or shorter if it is negative
//   +slxs_pause     with +in_turn, leave the line idle before each byte
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <csignal>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string>

#include "Vboard.h"
#include "Vboard__Syms.h"
#include "Vboard___024root.h"
#include "verilated.h"
#if VM_TRACE
#include "verilated_vcd_c.h"
#endif
#if VM_COVERAGE
#include <fstream>

#include "verilated_cov.h"
#endif

// The steps of a model's first eval(). They are no public interface, so later versions do without them.
#define STEPS_IN_MODEL (VERILATOR_VERSION_INTEGER <= 5050000)
#define STEPS_IN_LIBRARY (VERILATOR_VERSION_INTEGER == 5052000)
#define STEPS_KNOWN (STEPS_IN_MODEL || STEPS_IN_LIBRARY)
void Vboard___024root___eval_static(Vboard___024root*);
void Vboard___024root___eval_initial(Vboard___024root*);
void Vboard___024root___eval_settle(Vboard___024root*);
bool Vboard___024root___eval_stl(Vboard___024root*, CData first_iteration);
void Vboard___024root___eval(Vboard___024root*);

namespace {

// A model whose initial blocks can run apart from its combinational logic.
class Model : public Vboard {
public:
    using Vboard::Vboard;

#if STEPS_IN_MODEL
    void initialise() {
        rootp->vlSymsp->__Vm_didInit = true;
        run_initial_blocks();
    }

    void settle() { Vboard___024root___eval_settle(rootp); }
#elif STEPS_IN_LIBRARY
    void initialise() {
        m_didInit = true;
        run_initial_blocks();
    }

    void settle() {
        constexpr int kMostPasses = 10000;
        for (int pass = 0; Vboard___024root___eval_stl(rootp, pass == 0); pass++) {
            if (pass == kMostPasses) VL_FATAL_MT("", 0, "", "its combinational logic does not settle");
        }
    }
#else
    void initialise() { eval(); }

    void settle() {}
#endif

private:
#if STEPS_KNOWN
    void run_initial_blocks() {
        Vboard___024root___eval_static(rootp);
        Vboard___024root___eval_initial(rootp);
    }
#endif
};

constexpr uint64_t kUnknown = UINT64_MAX;

// The count of cycles, in a system that has our tracker. Any other gets the second overload.
template <typename Root>
auto counted_cycles(const Root* root, int)
    -> decltype(root->slxs_system__DOT__tracker__DOT__limit_q, uint64_t{root->slxs_system__DOT__cycles}) {
    return root->slxs_system__DOT__cycles;
}

template <typename Root>
uint64_t counted_cycles(const Root*, long) {
    return kUnknown;
}

// The UART takes standard output's descriptor for itself, and leaves standard error's to the design.
int take_uart() {
    const int uart = dup(STDOUT_FILENO);
    dup2(STDERR_FILENO, STDOUT_FILENO);
    std::setvbuf(stdout, nullptr, _IOFBF, 1 << 16);
    return uart;
}

volatile std::sig_atomic_t tracing = 0;

// A client may keep the line open, so a signal can put an empty file in its place.
void end_input(int) {
    const int saved_errno = errno;
    dup2(open("/dev/null", O_RDONLY), STDIN_FILENO);
    alarm(60);  // a design that is stuck must not outlive a host that was killed as it waited
    errno = saved_errno;
}

std::string plus_arg(VerilatedContext& context, const std::string& name) {
    const std::string match = context.commandArgsPlusMatch((name + "=").c_str());
    return match.empty() ? match : match.substr(name.size() + 2);
}

#if VM_COVERAGE
// Verilator can only zero all of its counters, so those of the initial blocks are kept as text.
// A reader adds up the records of one counter.
class LineCounts {
public:
    explicit LineCounts(VerilatedContext& context)
        : counters_(*context.coveragep()), path_(plus_arg(context, "coverage")) {}

    void keep() {
        if (path_.empty()) return;
        counters_.write(path_.c_str());
        std::getline(std::ifstream(path_), kept_, '\0');
        std::remove(path_.c_str());  // a board that is killed must leave no file that looks whole
    }

    void forget_power_up() { counters_.zero(); }

    void write() {
        std::string path;
        path.swap(path_);  // a failure to write ends the board, which comes here again
        if (path.empty()) return;
        counters_.write(path.c_str());
        std::ofstream(path, std::ios::app) << kept_;
    }

private:
    VerilatedCovContext& counters_;
    std::string path_, kept_;
};
#else
struct LineCounts {
    explicit LineCounts(VerilatedContext&) {}
    void keep() {}
    void forget_power_up() {}
    void write() {}
};
#endif

#ifdef BIT_CLOCKS
// The timing of a real line. A design may keep to the exact rate or to its rounded divider.
class Line {
public:
    explicit Line(VerilatedContext& context) {
        const double slow = std::atof(plus_arg(context, "slxs_slow").c_str()) / 100;
        // The sender is no further than that from either rate.
        sender_bit_ = slow == 0 ? BIT_CLOCKS : (slow > 0 ? kShortBit : kLongBit) * (1 + slow);
    }

    int clocks_of_next_bit() {
        owed_ += sender_bit_;
        const int clocks = static_cast<int>(owed_);
        owed_ -= clocks;
        return clocks;
    }

    // Takes the TX pin in each clock, and returns what is wrong with the level that has just ended, if anything is.
    std::string measure(bool level) {
        since_start_++;
        since_edge_++;
        if (level == level_) return "";
        level_ = level;
        const int64_t bit = std::llround(since_start_ / (BIT_CLOCKS));
        const bool starts = !level && bit >= kStopBit;
        const std::string fault = starts ? judge_stop_bit() : judge_edge(bit);
        since_edge_ = 0;
        edge_bit_ = starts ? 0 : bit;
        if (starts) since_start_ = 0;
        return fault;
    }

private:
    static constexpr int kStopBit = 9;
    static constexpr double kShortBit = BIT_CLOCKS < DIVIDER ? BIT_CLOCKS : DIVIDER;
    static constexpr double kLongBit = BIT_CLOCKS < DIVIDER ? DIVIDER : BIT_CLOCKS;

    // Bits may be 2% off, and a clock more, since a fractional divider makes some longer than others.
    static bool too_short(int64_t clocks, int64_t bits) { return clocks < bits * kShortBit * 0.98 - 1; }

    static bool wrong(int64_t clocks, int64_t bits) {
        return too_short(clocks, bits) || clocks > bits * kLongBit * 1.02 + 1;
    }

    static std::string count(int64_t bits) { return bits == 1 ? "a bit" : std::to_string(bits) + " bits"; }

    static std::string lasts(const std::string& what, int64_t clocks, int64_t bits) {
        return "the transmitter sends " + what + " in " + std::to_string(clocks) + " clocks, not " +
               std::to_string(bits * DIVIDER);
    }

    std::string judge_stop_bit() const {
        const int64_t ones_before = kStopBit - edge_bit_;
        if (!too_short(since_edge_, ones_before + 1)) return "";
        return lasts("a stop bit", std::max<int64_t>(0, since_edge_ - ones_before * DIVIDER), 1);
    }

    std::string judge_edge(int64_t bit) const {
        const int64_t bits = bit - edge_bit_;
        if (bit > kStopBit) return "the transmitter holds the line low when the stop bit is due";
        if (bits == 0) return lasts("a pulse of one bit or more", since_edge_, 1);
        if (wrong(since_edge_, bits)) return lasts(count(bits), since_edge_, bits);
        if (wrong(since_start_, bit)) return lasts("a byte's first " + count(bit), since_start_, bit);
        return "";
    }

    double sender_bit_, owed_ = 0;
    bool level_ = true;
    // As if a byte had ended long ago.
    int64_t since_start_ = 20 * DIVIDER, since_edge_ = 20 * DIVIDER, edge_bit_ = kStopBit;
};
#endif

class Bench {
public:
    explicit Bench(VerilatedContext& context) : context_(context), board_(&context) {
        // Verilator calls this before it ends the process for a reason of its own.
        Verilated::addExitCb([](void* bench) { static_cast<Bench*>(bench)->fail(); }, this);
        Verilated::addFlushCb([](void* bench) { static_cast<Bench*>(bench)->flushed(); }, this);
#if VM_TRACE
        board_.trace(&wave_, 99);
        wave_.set_time_unit("ns");
        wave_.set_time_resolution("ns");
        wave_.open(plus_arg(context, "wave").c_str());
        wave_from_ = std::strtoull(plus_arg(context, "wave_from").c_str(), nullptr, 10);
#endif
        board_.rx_i = 1;
        board_.rst_i = 1;
        run_initial_blocks();
        let_reset_take_hold();
        for (int i = 0; i < 8; i++) tick();
        board_.rst_i = 0;
        // A netlist has its own power-on reset, which takes longer.
        for (int i = 0; i < 2048; i++) tick();
        phase_ = nullptr;
    }

    ~Bench() {
        phase_ = "in a final block";
        board_.final();
        if (context_.gotFinish()) fail();
        counts_.write();
    }

    // Holds each of the ten bits of a frame on the RX pin; 0x3ff is an idle line.
    void drive(unsigned frame) {
        for (int bit = 0; bit < 10; bit++) {
            board_.rx_i = frame >> bit & 1;
            for (int left = clocks_of_next_bit(); left > 0; left--) {
                tick();
                watch_line();
                if (countdown_ > 0 || !board_.tx_o) decode();
            }
        }
    }

    bool busy() const { return board_.running_o || board_.serving_o || countdown_ > 0; }

    bool running() const { return board_.running_o; }

    [[noreturn]] void complain(const char* text) {
        std::printf("%%Error: %s\n", text);
        fail();
    }

    // Says why a request got no answer.
    [[noreturn]] void complain_of_silence() {
#ifdef BIT_CLOCKS
        if (!served) complain("the receiver loses or misreads bytes: a request never raised serving_o");
#endif
        complain("it left a request unanswered");
    }

    std::string received;
    bool served = false;  // serving_o has been high, on a real line

private:
#ifdef BIT_CLOCKS
    int clocks_of_next_bit() { return line_.clocks_of_next_bit(); }

    void watch_line() {
        served |= board_.serving_o;
        const std::string fault = line_.measure(board_.tx_o);
        if (!fault.empty()) complain(fault.c_str());
    }
#else
    static constexpr int clocks_of_next_bit() { return DIVIDER; }

    void watch_line() {}
#endif

    // A failure in an initial block counts, but not one of logic that settles on random values.
    void run_initial_blocks() {
        board_.initialise();
        if (context_.gotFinish()) fail();
        counts_.keep();
        forgive(true);
        board_.settle();
    }

    void forgive(bool on) {
        forgiving_ = on;
        context_.assertOn(!on);
        context_.gotFinish(false);
    }

    // Verilator 5.006 exits at a $finish that follows another failure, so each is forgotten as it is flushed.
    void flushed() {
        if (forgiving_) context_.gotFinish(false);
    }

    void let_reset_take_hold() {
        for (int edge = 0; edge < 16; edge++) {
            context_.gotFinish(false);
            board_.clk_i = edge & 1;
            board_.eval();
        }
        forgive(false);
        counts_.forget_power_up();
        std::puts("%slxs: reset has taken hold");
        // Logic whose inputs never change again gets no other chance to object.
        board_.settle();
        if (context_.gotFinish()) fail();
    }

    std::string when() const {
        if (phase_) return phase_;
        if (!has_run_) return "before the core's first cycle";
        if (cycles_ == kUnknown) return "in an unknown cycle, " + std::to_string(clocks_) + " clocks after power-up";
        if (running_) return "in cycle " + std::to_string(cycles_ + 1);
        return "with the core stopped, after cycle " + std::to_string(cycles_);
    }

    // Ends the board at once, so that no reply follows a failure.
    [[noreturn]] void fail() {
        if (forgiving_) counts_.forget_power_up();
        counts_.write();
        std::printf("%%slxs: stopped %s\n", when().c_str());
        Verilated::runFlushCallbacks();
        std::fflush(nullptr);
        std::_Exit(1);
    }

    // The model's own eval() also serves threads and tracing, which is dear beside so small a design.
    void eval() {
#if STEPS_IN_MODEL && !VM_TRACE
        const bool frees_objects = clocks_ % 1024 == 0;  // which only that one does
        if (!frees_objects) return Vboard___024root___eval(board_.rootp);
#endif
        board_.eval();
    }

    void tick() {
        cycles_ = counted_cycles(board_.rootp, 0);
        running_ = board_.running_o;
        has_run_ |= running_;
        clocks_++;
        context_.timeInc(period_);
        board_.clk_i = 0;
        eval();
        trace();
        board_.clk_i = 1;
        eval();
        trace();
        if (context_.gotFinish()) fail();
    }

    void trace() {
#if VM_TRACE
        if (tracing && board_.running_o && cycles_ >= wave_from_) wave_.dump(time_ += 5);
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

    VerilatedContext& context_;
    Model board_;
    LineCounts counts_{context_};
#ifdef BIT_CLOCKS
    Line line_{context_};
#endif
    // For $time, a clock takes 10 ns, or one step of a coarser timescale.
    const uint64_t period_ = std::llround(std::fmax(1, std::pow(10, -8 - context_.timeprecision())));
    bool forgiving_ = false;
    const char* phase_ = "at power-up";  // null while the board serves
    // As they were before the clock in hand.
    uint64_t cycles_ = 0;
    bool running_ = false;
    bool has_run_ = false;  // until then, the count of cycles is random
    uint64_t clocks_ = 8;  // the first ones of reset are no ticks
    int countdown_ = 0;
    unsigned frame_ = 0, sampled_ = 0;
#if VM_TRACE
    VerilatedVcdC wave_;
    uint64_t time_ = 0, wave_from_ = 0;
#endif
};

// What no one reads is lost in the end, as it would be in a USB serial chip.
void deliver(int uart, std::string& bytes) {
    constexpr size_t kBuffered = 1 << 16;
    if (bytes.empty()) return;
    const ssize_t written = write(uart, bytes.data(), bytes.size());
    if (written > 0) bytes.erase(0, written);
    if (bytes.size() > kBuffered) bytes.clear();
}

void serve(Bench& bench, int uart) {
    // System calls cost more than clocks, so they come only this many byte times apart.
    constexpr int kBatch = 256 / DIVIDER + 1;
    unsigned char input[kBatch];
    for (int idle_batches = 0;;) {
        std::fflush(stdout);
        deliver(uart, bench.received);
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

// Finds the ends of frames in a stream of bytes.
class FrameEnds {
public:
    bool at(unsigned char byte) {
        const bool ends = byte == 0x7e && inside_;
        inside_ = byte != 0x7e;
        return ends;
    }

private:
    bool inside_ = false;
};

// Serves with no clock that the frames do not decide, unless a run outlasts the wait in its request.
class Turns {
public:
    Turns(Bench& bench, int uart, bool must_answer, bool pauses)
        : bench_(bench), uart_(uart), must_answer_(must_answer), pauses_(pauses) {}

    void serve() {
        for (int i = 0; i < kLongestStart && bench_.busy(); i++) bench_.drive(kIdle);
        unsigned char input[4096];
        for (;;) {
            flush();
            const bool goes_on = !in_frame_ && bench_.busy() && (bench_.running() || !answered_);
            if (!goes_on) {
                pollfd line{STDIN_FILENO, static_cast<short>(bench_.received.empty() ? POLLIN : POLLIN | POLLOUT), 0};
                poll(&line, 1, -1);
            }
            const ssize_t count = read(STDIN_FILENO, input, sizeof input);
            if (count == 0 || (count < 0 && errno != EAGAIN && errno != EINTR)) return;
            for (int i = 0; i < count; i++) send(input[i]);
            for (int i = 0; i < kBatch && goes_on && count < 0; i++) bench_.drive(kIdle);
        }
    }

private:
    // These are in byte times.
    static constexpr int kBatch = 256 / DIVIDER + 1;
    static constexpr int kLongestStart = (1 << 18) / (10 * DIVIDER);
    static constexpr int kLongestAnswer = std::max(64, (1 << 23) / (10 * DIVIDER));
    static constexpr unsigned kIdle = 0x3ff;

    void flush() {
        std::fflush(stdout);
        deliver(uart_, bench_.received);
    }

    void send(unsigned char byte) {
        if (pauses_) bench_.drive(kIdle);
        bench_.served = false;
        bench_.drive(0x200 | byte << 1);
        in_frame_ = !requests_.at(byte);
        if (in_frame_) return;
        answered_ = await_answer();
        if (!answered_ && must_answer_ && !bench_.running()) bench_.complain_of_silence();
    }

    bool await_answer() {
        FrameEnds replies;
        int quiet = 0;
        for (int waited = 1; waited <= kLongestAnswer && quiet < 2 * kBatch; waited++) {
            const size_t before = bench_.received.size();
            bench_.drive(kIdle);
            if (bench_.received.size() > before && replies.at(bench_.received.back())) return true;
            quiet = bench_.busy() ? 0 : quiet + 1;
            if (waited % (4 * kBatch) == 0) flush();
        }
        return false;
    }

    Bench& bench_;
    const int uart_;
    const bool must_answer_, pauses_;
    FrameEnds requests_;
    bool in_frame_ = false;
    bool answered_ = true;
};

}  // namespace

int main(int argc, char** argv) {
    const int uart = take_uart();
    VerilatedContext context;
    context.fatalOnError(false);
    context.randReset(2);  // every register and memory word powers up random
    context.commandArgs(argc, argv);
    context.traceEverOn(VM_TRACE);
    std::signal(SIGUSR1, [](int) { tracing = 1; });
    fcntl(STDIN_FILENO, F_SETFL, fcntl(STDIN_FILENO, F_GETFL) | O_NONBLOCK);
    std::signal(SIGURG, end_input);

    Bench bench(context);
    if (*context.commandArgsPlusMatch("in_turn")) {
        const bool must_answer = *context.commandArgsPlusMatch("must_answer");
        Turns(bench, uart, must_answer, *context.commandArgsPlusMatch("slxs_pause")).serve();
    } else {
        serve(bench, uart);
    }
}
