{%- let design = bench.design -%}
{%- let schedule = &bench.compiled -%}
{% include "verilator/common.cpp" %}

class Bench : Interpreter {
public:
    Bench(int argc, char** argv) : Interpreter(argc, argv) {}

    void test() {
        run_schedule();
        conclude();
    }

private:
    static constexpr bool HAS_TABLE = <@ design.selects_size @>, PRELOADS = <@ design.preload @>;
    static constexpr uint64_t SAMPLES_SIZE = PRELOADS ? WR_LOAD : WR_RESTART;

    // The model of one port's address generator. Both ports use the WR_ flags here.
    struct Port {
        // The size that was sampled last, and how many cycles ago.
        bool has_size = false;
        uint64_t sampled = 0, age = 0;
        // What the last restart began. `ready` is valid or size_error, due in `wait_left` cycles.
        bool started = false, known = false, bypassed = false, ready = false;
        const Size* size = SIZES;
        uint64_t wait_left = 0, step = 0;
    };
    Port wr, rd;

    // The model of the memory: a plain array. A word is a 29-bit pattern, repeated to fill WIDTH bits, and is kept with the cycles of its last write and last read.
    struct Word {
        uint64_t pattern, written, read;
    };
    std::vector<Word> words = std::vector<Word>(LANES * ROWS);
    // A word that was last written before the cycle `defined_from` is undefined.
    uint64_t defined_from = 1, last_reset = 0;

    // What rd_data must show, by cycle modulo QUEUE_DEPTH.
    static constexpr uint64_t QUEUE_DEPTH = READ_LATENCY + 1, ELEMENTS = POSITIONS * LANES, UNDEFINED = ~0ull;
    struct Read {
        bool valid, last;
        uint64_t n, index[ELEMENTS], pattern[ELEMENTS];
    };
    std::vector<Read> reads = std::vector<Read>(QUEUE_DEPTH);

    uint64_t size_input = 0, wr_patterns[ELEMENTS] = {};

    void begin_block(Port& port, bool reset, bool bypass) {
        if (reset) port.has_size = false;
        const Size* found = HAS_TABLE ? find_size(port.sampled) : SIZES;
        port.started = port.has_size || !HAS_TABLE;
        port.known = port.started && found;
        if (port.known) port.size = found;
        if (port.known) latest_n = found->n;
        port.bypassed = bypass && !reset;
        port.wait_left = PRELOADS ? TO_PRELOAD - std::min(port.age, TO_PRELOAD) : (port.known ? TO_VALID : TO_ERROR) - 1;
        port.ready = port.started && port.wait_left == 0;
        port.step = 0;
    }

    // A reset drops the reads in flight. Writes in flight complete, and the contents survive if wr_en is low.
    void apply_reset() {
        begin_block(wr, true, false);
        begin_block(rd, true, false);
        for (Read& read : reads) read.valid = false;
        last_reset = cycles;
        if (dut->wr_en) defined_from = cycles + 1;
    }

    bool takes_step(const Port& port, uint64_t controls) const {
        return port.ready && port.known && (controls & (WR_EN | WR_RESTART)) == WR_EN;
    }

    void advance(Port& port, uint64_t controls) {
        if (HAS_TABLE && controls & SAMPLES_SIZE) {
            port.has_size = true;
            port.sampled = size_input;
            port.age = 0;
        }
        if (controls & WR_RESTART) {
            begin_block(port, false, controls & WR_BYPASS);
        } else {
            if (takes_step(port, controls)) port.step = (port.step + 1) % port.size->steps;
            port.wait_left -= port.wait_left > 0;
            port.ready |= port.started && port.wait_left == 0;
        }
        port.age++;
    }

    uint64_t status_of(const Port& port) const {
        const uint64_t load = !port.has_size ? WR_NO_SIZE : (port.age < TO_PRELOAD) * WR_JUST_LOADED;
        if (!port.ready) return load | port.started * WR_LOOKING_UP;
        if (!port.known) return load | WR_BAD_SIZE;
        return load | WR_RUNNING | (port.step > 0) * WR_PAST_FIRST | (port.step == port.size->steps - 1) * WR_LAST_STEP | port.bypassed * WR_BYPASSED;
    }

    uint64_t status() const { return status_of(wr) | status_of(rd) * TO_READ_STATUS; }

    // STEPS_LEFT is about the port that the stimulus enables.
    bool has_met_goal(uint64_t amount) override {
        if (stimulus.goal == CONDITIONS) return (status() & amount) == amount;
        const Port& port = (stimulus.always | stimulus.sometimes) & RD_EN ? rd : wr;
        return !port.known || (port.ready && port.step + 1 + amount >= port.size->steps);
    }

    // One more than the highest step in the write port's current window.
    uint64_t window_top() const {
        return std::min(wr.step - wr.step % wr.size->window + wr.size->window, wr.size->steps);
    }

    // The index that an element of a data port serves, in the step whose first position is x.
    uint64_t index_of(const Port& port, uint64_t x, uint64_t element) const {
{%- if bench.is_cyclic() %}
        return x * port.size->lanes + element;
{%- else %}
        return x + element / LANES + element % LANES * port.size->steps * POSITIONS;
{%- endif %}
    }

    // The word that an index accesses.{% if !bench.is_cyclic() %} Each bank has ROWS rows at every size, as in the core.{% endif %}
    Word& word_at(const Port& port, uint64_t index) {
        const uint64_t address = port.bypassed ? index : pi(*port.size, index);
{%- if bench.is_cyclic() %}
        return words[address];
{%- else %}
        const uint64_t rows = port.size->steps * POSITIONS;
        return words[address / rows * ROWS + address % rows];
{%- endif %}
    }

    // Applies a write step to the array. Returns the status flags of what it did.
    uint64_t write_step() {
        const uint64_t x = (window_top() - 1 - wr.step % wr.size->window) * POSITIONS;
        uint64_t flags = 0;
        for (uint64_t element = 0; element < ELEMENTS; element++) {
            if (element % LANES >= wr.size->lanes) continue;
            Word& word = word_at(wr, index_of(wr, x, element));
            flags |= (word.read > 0 && word.read + 1 == cycles) * EARLIEST_WRITE;
            word = {wr_patterns[element], cycles, 0};
        }
        return flags;
    }

    // Queues the words of a read step. Returns the status flags of what it did.
    uint64_t read_step(Read& read) {
        read.last = rd.step == rd.size->steps - 1;
        read.n = rd.size->n;
        uint64_t flags = 0;
        for (uint64_t element = 0; element < ELEMENTS; element++) {
            read.index[element] = index_of(rd, rd.step * POSITIONS, element);
            read.pattern[element] = 0;
            if (element % LANES >= rd.size->lanes) continue;
            Word& word = word_at(rd, read.index[element]);
            const bool is_defined = word.written >= defined_from && word.written + READ_AFTER_WRITE <= cycles;
            read.pattern[element] = is_defined ? word.pattern : UNDEFINED;
            if (!is_defined) continue;
            word.read = cycles;
            flags |= CHECKED_READ | (word.written + READ_AFTER_WRITE == cycles) * EARLIEST_READ | (word.written < last_reset) * READ_AFTER_RESET;
        }
        return flags;
    }

    void check_ports() {
{%- for side in ["wr", "rd"] %}
        block_length = <@ side @>.size->n;
{%- if design.selects_size %}
        <@ side @>.ready |= PRELOADS && <@ side @>.started && (dut-><@ side @>_valid || dut-><@ side @>_size_error);
        expect(MEMORY, "<@ side @>_valid", <@ side @>.step, <@ side @>.ready && <@ side @>.known, dut-><@ side @>_valid);
        expect(MEMORY, "<@ side @>_size_error", <@ side @>.step, <@ side @>.ready && !<@ side @>.known, dut-><@ side @>_size_error);
{%- endif %}
        if (<@ side @>.ready && <@ side @>.known) {
            expect(MEMORY, "<@ side @>_last", <@ side @>.step, <@ side @>.step == <@ side @>.size->steps - 1, dut-><@ side @>_last);
{%- if loop.first && bench.has("wr_window_last") %}
            expect(MEMORY, "wr_window_last", wr.step, wr.step == window_top() - 1, dut->wr_window_last);
{%- endif %}
{%- if bench.has("wr_lanes_used") %}
            expect(MEMORY, "<@ side @>_lanes_used", <@ side @>.step, <@ side @>.size->lanes, dut-><@ side @>_lanes_used);
{%- endif %}
        }
{%- endfor %}
    }

    void check_read_data(const Read& read) {
        if (read.valid) block_length = read.n;
        expect(MEMORY, "rd_data_valid", read.index[0], read.valid, dut->rd_data_valid);
        expect(MEMORY, "rd_data_last", read.index[0], read.valid && read.last, dut->rd_data_last);
        for (uint64_t element = 0; read.valid && element < ELEMENTS; element++) {
            if (read.pattern[element] == UNDEFINED) continue;
            for (uint64_t from = 0; from < WIDTH; from += 32) {
                const int width = std::min<uint64_t>(32, WIDTH - from);
                const uint64_t expected = bits(repeated(read.pattern[element], 29, from), 0, width);
                expect(MEMORY, "rd_data", read.index[element], expected, bits(dut->rd_data, element * WIDTH + from, width));
            }
        }
    }

    // An input is random in every cycle that doesn't sample it.
    void drive(uint64_t controls, uint64_t wr_controls, uint64_t rd_controls) {
        drive_reset(controls & RESET);
{%- if design.selects_size %}
        if ((wr_controls | rd_controls) & SAMPLES_SIZE) size_input = pick_length() % (1ull << SIZE_BITS);
{%- endif %}
{%- for side in ["wr", "rd"] %}
        dut-><@ side @>_restart = (<@ side @>_controls & WR_RESTART) != 0;
        dut-><@ side @>_en = (<@ side @>_controls & WR_EN) != 0;
        dut-><@ side @>_bypass = <@ side @>_controls & WR_RESTART ? (<@ side @>_controls & WR_BYPASS) != 0 : random(2);
{%- if design.selects_size %}
        dut-><@ side @>_size = <@ side @>_controls & SAMPLES_SIZE ? size_input : random(1ull << SIZE_BITS);
{%- endif %}
{%- if design.preload %}
        dut-><@ side @>_load = (<@ side @>_controls & WR_LOAD) != 0;
{%- endif %}
{%- endfor %}
        for (uint64_t element = 0; element < ELEMENTS; element++) {
            wr_patterns[element] = random_word() >> 3;
            for (uint64_t from = 0; from < WIDTH; from += 32) {
                const int width = std::min<uint64_t>(32, WIDTH - from);
                set_bits(dut->wr_data, element * WIDTH + from, width, bits(repeated(wr_patterns[element], 29, from), 0, width));
            }
        }
    }

    // One cycle. Outputs are checked after the inputs change, so a combinational path from an input fails.
    void tick(uint64_t controls) override {
        const uint64_t wr_controls = controls, rd_controls = controls / TO_READ_CONTROL;
        drive(controls, wr_controls, rd_controls);
        settle();
        uint64_t flags = controls | status() | reads[(cycles + 1) % QUEUE_DEPTH].valid * READ_IN_FLIGHT;
{%- if design.reset.is_async() %}
        if (controls & RESET) apply_reset();
{%- endif %}
        if (cycles > 0) {
            check_ports();
            check_read_data(reads[cycles % QUEUE_DEPTH]);
        }
        if (controls & RESET) {
            apply_reset();
        } else {
            if (takes_step(wr, wr_controls)) flags |= write_step();
            Read& read = reads[(cycles + READ_LATENCY) % QUEUE_DEPTH];
            read.valid = takes_step(rd, rd_controls);
            if (read.valid) flags |= read_step(read);
            advance(wr, wr_controls);
            advance(rd, rd_controls);
        }
        observe(MEMORY, flags);
        rising_edge();
    }
};

int main(int argc, char** argv) {
    Bench(argc, argv).test();
    return 0;
}
