// Runs programs on slxs_power, and counts the bits that change in each clock, in each signal of the core and of each
// bank's ports. It keeps only sums over the runs. cmd/internal/tvla/bench.go is the other end, and has the requests.
//
// It first prints the number of signals, and a line for each: its bits, and its name. An array or a wide signal
// has 0 bits there. After that, requests and replies are numbers of 32 bits, in the computer's own byte order.
#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <string>
#include <vector>

#include "Vboard.h"
#include "verilated.h"
#include "verilated_syms.h"

#if defined(__x86_64__)
#define COUNTS_BITS __attribute__((target("popcnt")))
#else
#define COUNTS_BITS
#endif

namespace {

using Words = std::vector<uint32_t>;

FILE* replies;

uint32_t take() {
    uint32_t word;
    if (std::fread(&word, sizeof word, 1, stdin) != 1) std::_Exit(0);
    return word;
}

Words take_list() {
    Words words(take());
    for (uint32_t& word : words) word = take();
    return words;
}

void give(uint32_t word) { std::fwrite(&word, sizeof word, 1, replies); }

void give_list(const Words& words) {
    give(words.size());
    std::fwrite(words.data(), sizeof words[0], words.size(), replies);
}

struct Signal {
    std::string name;
    const void* data;
    size_t bytes;
    int bits;  // 0 unless it is one number
};

bool starts_with(const std::string& text, const std::string& start) {
    return text.compare(0, start.size(), start) == 0;
}

// Returns the name under which a variable is measured, or "". The banks' other ports only repeat the core's.
std::string measured_name(std::string scope, const std::string& variable) {
    const std::string top = "slxs_power.";
    const size_t at = scope.find(top);
    if (at == std::string::npos || variable == "clk_i") return "";
    const std::string name = scope.substr(at + top.size()) + "." + variable;
    if (starts_with(name, "core.")) return name.substr(std::strlen("core."));
    const bool in_a_bank = starts_with(name, "banks.") && std::count(name.begin(), name.end(), '.') == 2;
    return in_a_bank && (variable == "row_i" || variable == "word_o") ? name : "";
}

// Returns the signals, the narrow ones first, and of each size in the order of their names.
std::vector<Signal> find_signals(VerilatedContext& context) {
    std::vector<Signal> signals;
    for (const auto& scope : *context.scopeNameMap()) {
        if (!scope.second->varsp()) continue;
        for (const auto& entry : *scope.second->varsp()) {
            const VerilatedVar& variable = entry.second;
            const std::string name = measured_name(scope.second->name(), entry.first);
            const bool is_bits = variable.vltype() >= VLVT_UINT8 && variable.vltype() <= VLVT_WDATA;
            if (name.empty() || variable.isParam() || !is_bits) continue;
            const bool is_number = variable.udims() == 0 && variable.totalSize() <= sizeof(uint32_t);
#if VERILATOR_VERSION_INTEGER >= 5032000
            const int bits = variable.entBits();
#else
            const int bits = variable.packed().elements();
#endif
            signals.push_back({name, variable.datap(), variable.totalSize(), is_number ? bits : 0});
        }
    }
    const auto place = [](const Signal& s) { return std::make_pair(s.bits ? s.bytes : SIZE_MAX, s.name); };
    std::sort(signals.begin(), signals.end(), [&](const Signal& a, const Signal& b) { return place(a) < place(b); });
    return signals;
}

// A meter counts the changes since it last looked. After those of the signals comes their sum.
class Meter {
public:
    explicit Meter(std::vector<Signal> signals) : signals_(std::move(signals)), changes(signals_.size() + 1) {
        for (const Signal& signal : signals_) {
            if (signal.bits == 0) {
                wide_before_.emplace_back(signal.bytes);
                continue;
            }
            places_.push_back(signal.data);
            if (signal.bytes <= 1) bytes_end_++;
            if (signal.bytes <= 2) halves_end_++;
        }
        values.resize(places_.size());
    }

    COUNTS_BITS void look() {
        uint32_t sum = count<uint8_t>(0, bytes_end_);
        sum += count<uint16_t>(bytes_end_, halves_end_);
        sum += count<uint32_t>(halves_end_, places_.size());
        for (size_t i = places_.size(); i < signals_.size(); i++) {
            std::vector<uint8_t>& before = wide_before_[i - places_.size()];
            const auto* now = static_cast<const uint8_t*>(signals_[i].data);
            uint32_t changed = 0;
            if (std::memcmp(now, before.data(), before.size()) != 0) {
                for (size_t n = 0; n < before.size(); n++) changed += __builtin_popcount(now[n] ^ before[n]);
                std::memcpy(before.data(), now, before.size());
            }
            sum += changes[i] = changed;
        }
        changes.back() = sum;
    }

    const std::vector<Signal>& signals() const { return signals_; }

private:
    template <typename Number>
    COUNTS_BITS uint32_t count(size_t first, size_t end) {
        const void* const* places = places_.data();
        uint32_t* __restrict before = values.data();
        uint32_t* __restrict counts = changes.data();
        uint32_t sum = 0;
        for (size_t i = first; i < end; i++) {
            const uint32_t now = *static_cast<const Number*>(places[i]);
            sum += counts[i] = __builtin_popcount(now ^ before[i]);
            before[i] = now;
        }
        return sum;
    }

    std::vector<Signal> signals_;
    std::vector<const void*> places_;  // of the signals that are numbers
    size_t bytes_end_ = 0, halves_end_ = 0;
    std::vector<std::vector<uint8_t>> wide_before_;

public:
    Words changes;
    Words values;  // of the signals that are numbers
};

// The changes of one group of runs, and their squares, summed for each clock and signal.
struct Sums {
    Words plain;
    std::vector<uint64_t> squared;

    void add(size_t clock, const Words& changes) {
        const size_t count = changes.size();
        const uint32_t* __restrict from = changes.data();
        uint32_t* __restrict to_plain = &plain[clock * count];
        uint64_t* __restrict to_squared = &squared[clock * count];
        for (size_t i = 0; i < count; i++) {
            to_plain[i] += from[i];
            to_squared[i] += uint64_t{from[i]} * from[i];
        }
    }
};

class Bench {
public:
    // Every bench powers up alike, with zeros, so a run depends only on those since then.
    Bench() {
        context_.randReset(0);
        context_.randSeed(1);
        context_.assertOn(false);
        context_.fatalOnError(false);
        board_ = std::make_unique<Vboard>(&context_);
        board_->run_i = board_->host_write_i = board_->host_addr_i = board_->host_value_i = 0;
        board_->pc_i = board_->limit_i = 0;
        board_->rst_i = 1;
        for (int i = 0; i < kResetClocks; i++) tick();
        board_->rst_i = 0;
        meter = std::make_unique<Meter>(find_signals(context_));
    }

    void write(const Words& pairs) {
        board_->host_write_i = 1;
        for (size_t i = 0; i < pairs.size(); i += 2) {
            board_->host_addr_i = pairs[i];
            board_->host_value_i = pairs[i + 1];
            tick();
        }
        // What the host wrote last must not show in the run's first clocks.
        board_->host_write_i = board_->host_addr_i = board_->host_value_i = 0;
        for (int i = 0; i < kRestClocks; i++) tick();
    }

    void run(Sums* sums) {
        board_->pc_i = take();
        const uint32_t unmeasured = take();
        const uint32_t limit = board_->limit_i = take();
        const bool wants_trace = take();
        const Words probes = take_list();  // clocks, in order
        const size_t summed_clocks = sums ? sums->plain.size() / meter->changes.size() : 0;
        board_->run_i = 1;
        tick();
        board_->run_i = 0;

        uint64_t signature = 0;
        uint32_t retired = 0, clock = 0, span = 0;
        size_t probed = 0;
        Words spans, trace, values;
        meter->look();
        for (tick(); board_->busy_o && span++ < kWatchdog && retired <= limit; tick()) {
            const bool measured = retired >= unmeasured && retired < limit;
            const bool probes_now = measured && probed < probes.size() && probes[probed] == clock;
            if (probes_now) values.insert(values.end(), meter->values.begin(), meter->values.end());
            meter->look();
            if (probes_now) values.insert(values.end(), meter->values.begin(), meter->values.end());
            probed += probes_now;
            if (measured && clock < summed_clocks) sums->add(clock, meter->changes);
            if (measured && wants_trace) trace.push_back(meter->changes.back());
            clock += measured;
            if (!board_->retire_o) continue;
            if (measured) spans.push_back(clock);
            signature = sign(signature);
            retired++;
            span = 0;
        }
        give(board_->busy_o);
        give(retired);
        give(signature);
        give(signature >> 32);
        give_list(spans);
        give_list(trace);
        give_list(values);
    }

    Words read(Words addresses) {
        for (uint32_t& word : addresses) {
            board_->host_addr_i = word;
            tick();
            tick();
            word = board_->word_o;
        }
        return addresses;
    }

    std::unique_ptr<Meter> meter;

private:
    static constexpr int kResetClocks = 16, kRestClocks = 4;
    static constexpr uint32_t kWatchdog = 255;

    void tick() {
        context_.gotFinish(false);  // or a second $finish would end the process
        board_->clk_i = 0;
        board_->eval();
        board_->clk_i = 1;
        board_->eval();
    }

    // As slxs_digest does.
    uint64_t sign(uint64_t digest) const {
        digest ^= digest << 13;
        digest ^= digest >> 7;
        digest ^= digest << 17;
        digest ^= uint64_t{board_->retire_value_o} << 32;
        digest ^= uint64_t{board_->retire_addr_o} << 16;
        return digest ^ board_->retire_pc_o;
    }

    VerilatedContext context_;
    std::unique_ptr<Vboard> board_;
};

enum Request : uint32_t { kPowerUp, kRun, kRestartSums };

}  // namespace

int main() {
    replies = fdopen(dup(STDOUT_FILENO), "w");
    dup2(open("/dev/null", O_WRONLY), STDOUT_FILENO);  // what the design prints

    auto bench = std::make_unique<Bench>();
    std::fprintf(replies, "%zu\n", bench->meter->signals().size());
    for (const Signal& signal : bench->meter->signals()) {
        std::fprintf(replies, "%d %s\n", signal.bits, signal.name.c_str());
    }

    Sums groups[2];
    for (;;) {
        std::fflush(replies);
        switch (take()) {
        case kPowerUp:
            bench.reset();
            bench = std::make_unique<Bench>();
            break;
        case kRun: {
            const uint32_t group = take();
            bench->write(take_list());
            const Words wanted = take_list();
            bench->run(group < 2 ? &groups[group] : nullptr);
            give_list(bench->read(wanted));
            break;
        }
        case kRestartSums: {
            const size_t cells = size_t{take()} * bench->meter->changes.size();
            for (Sums& sums : groups) {
                give_list(sums.plain);
                std::fwrite(sums.squared.data(), sizeof sums.squared[0], sums.squared.size(), replies);
                sums.plain.assign(cells, 0);
                sums.squared.assign(cells, 0);
            }
            break;
        }
        }
    }
}
