{%- let design = bench.design -%}
{%- let schedule = &bench.interpreted -%}
{% include "verilog/opening.v" %}
{%- for port in bench.ports() %}
    {% if port.is_input %}reg{% else %}wire{% endif %}¦{% if port.bits.is_some() %}[<@ port.width() @>-1:0]{% endif %}¦<@ port.name @>{% if port.is_input %} = 0{% endif %};
{%- endfor %}

    <@ bench.top @> dut (.clk(clk), .<@ design.reset.port() @>({% if design.reset.is_low() %}!{% endif %}reset){% for port in bench.ports() %}, .<@ port.name @>(<@ port.name @>){% endfor %});

{% include "verilog/common.v" %}

    localparam HAS_TABLE = {% if design.selects_size %}1{% else %}0{% endif %}, PRELOADS = {% if design.preload %}1{% else %}0{% endif %};
    localparam SAMPLES_SIZE = !HAS_TABLE ? 0 : PRELOADS ? WR_LOAD : WR_RESTART;
    // Random values are slow to simulate, so idle inputs get them only in this many cycles of each stimulus.
    localparam NOISY_CYCLES = 32;

    // The model of each port's address generator, indexed by WR and RD. Both ports use the WR_ flags here.
    localparam WR = 0, RD = 1;
    // The size that was sampled last, and how many cycles ago.
    reg [1:0]           has_size = 0;
    reg [SIZE_BITS-1:0] sampled [0:1], size_input;
    integer             age [0:1];
    // What the last restart began. `ready` is valid or size_error, due in `wait_left` cycles.
    reg [1:0]           started = 0, known = 0, bypassed = 0, ready = 0;
    integer             size_index [0:1], wait_left [0:1], step [0:1], last_step [0:1];
    reg [31:0]          status = 0, flags;

    // The model of the memory: a plain array. A word is a 29-bit pattern, repeated to fill WIDTH bits, and is kept with the cycles of its last write and last read.
    reg [28:0] pattern [0:LANES*ROWS-1];
    reg [31:0] written [0:LANES*ROWS-1], was_read [0:LANES*ROWS-1];
    // A word that was last written before the cycle `defined_from` is undefined.
    integer    defined_from = 1, last_reset = 0;

    // What rd_data must show, by cycle modulo QUEUE_DEPTH, and which of its words are undefined.
    localparam QUEUE_DEPTH = READ_LATENCY + 1, ELEMENTS = POSITIONS * LANES;
    reg [QUEUE_DEPTH-1:0]    read_valid = 0, read_last = 0;
    reg [ELEMENTS*WIDTH-1:0] read_data [0:QUEUE_DEPTH-1];
    reg [ELEMENTS-1:0]       read_undefined [0:QUEUE_DEPTH-1];
    integer                  read_size [0:QUEUE_DEPTH-1], read_x [0:QUEUE_DEPTH-1];

    reg [28:0] wr_patterns [0:ELEMENTS-1];

    task use_size(input integer index);
        {n, f0, f1, f2, lanes, steps, window, span} = sizes[index];
    endtask

    task begin_block(input side, input is_reset, input with_bypass);
        integer found;
        begin
            if (is_reset) {has_size[side], age[side]} = 0;
            found = HAS_TABLE && has_size[side] ? find_size(sampled[side]) : 0;
            started[side] = has_size[side] || !HAS_TABLE;
            known[side] = started[side] && found < SIZE_COUNT;
            size_index[side] = known[side] ? found : 0;
            use_size(size_index[side]);
            if (known[side]) latest_n = n;
            last_step[side] = steps - 1;
            bypassed[side] = with_bypass;
            if (PRELOADS) wait_left[side] = age[side] < TO_PRELOAD ? TO_PRELOAD - age[side] : 0;
            else wait_left[side] = (known[side] ? TO_VALID : TO_ERROR) - 1;
            ready[side] = started[side] && wait_left[side] == 0;
            step[side] = 0;
        end
    endtask

    // A reset drops the reads in flight. Writes in flight complete, and the contents survive if wr_en is low.
    task apply_reset;
        begin
            begin_block(WR, 1, 0);
            begin_block(RD, 1, 0);
            read_valid = 0;
            last_reset = cycles;
            if (wr_en) defined_from = cycles + 1;
        end
    endtask

    task advance(input side, input [31:0] controls, input takes_step);
        begin
            if (controls & SAMPLES_SIZE) {has_size[side], sampled[side], age[side]} = {1'b1, size_input, 32'd0};
            if (controls & WR_RESTART) begin
                begin_block(side, 0, (controls & WR_BYPASS) != 0);
            end else if (takes_step) begin
                step[side] = step[side] == last_step[side] ? 0 : step[side] + 1;
            end else if (!ready[side] && started[side]) begin
                wait_left[side] = wait_left[side] - 1;
                ready[side] = wait_left[side] == 0;
            end
            age[side] = age[side] + 1;
        end
    endtask

    function [31:0] status_of(input side);
        begin
            if (!ready[side]) status_of = started[side] ? WR_LOOKING_UP : 0;
            else if (!known[side]) status_of = WR_BAD_SIZE;
            else status_of = WR_RUNNING | (step[side] > 0 ? WR_PAST_FIRST : 0) | (step[side] == last_step[side] ? WR_LAST_STEP : 0) | (bypassed[side] ? WR_BYPASSED : 0);
            if (PRELOADS) status_of = status_of | (!has_size[side] ? WR_NO_SIZE : age[side] < TO_PRELOAD ? WR_JUST_LOADED : 0);
        end
    endfunction

    // STEPS_LEFT is about the port that the stimulus enables.
    task test_goal(input [31:0] amount, output is_met);
        reg side;
        begin
            side = (always_on | sometimes_on) & RD_EN ? RD : WR;
            if (goal == CONDITIONS) is_met = (status & amount) == amount;
            else is_met = !known[side] || ready[side] && step[side] + amount >= last_step[side];
        end
    endtask

    // One more than the highest step in the window that holds a step.
    function integer window_top(input integer its_step);
        begin
            window_top = its_step - its_step % window + window;
            if (window_top > steps) window_top = steps;
        end
    endfunction

    // The index that an element of a data port serves, in the step whose first position is x.
    function integer index_of(input integer x, element);
{%- if bench.is_cyclic() %}
        index_of = x * LANES + element;
{%- else %}
        index_of = x + element / LANES + element % LANES * steps * POSITIONS;
{%- endif %}
    endfunction

    // Where the array keeps the word that an index accesses.{% if !bench.is_cyclic() %} Each bank has ROWS rows at every size, as in the core.{% endif %}
    function integer address_of(input side, input integer index);
        begin
            address_of = bypassed[side] ? index : ((f2 * index + f1) * index + f0) % n;
{%- if !bench.is_cyclic() %}
            address_of = address_of / (n / lanes) * ROWS + address_of % (n / lanes);
{%- endif %}
        end
    endfunction

    // Applies a write step to the array.
    task write_step;
        integer x, element, address;
        begin
            use_size(size_index[WR]);
            x = (window_top(step[WR]) - 1 - step[WR] % window) * POSITIONS;
            for (element = 0; element < ELEMENTS; element = element + 1)
                if (element % LANES < lanes) begin
                    address = address_of(WR, index_of(x, element));
                    if (was_read[address] + 1 === cycles) flags = flags | EARLIEST_WRITE;
                    pattern[address] = wr_patterns[element];
                    written[address] = cycles;
                end
        end
    endtask

    // Queues the words of a read step.
    task read_step(input integer slot);
        integer element, address;
        reg [ELEMENTS*WIDTH-1:0] data;
        begin
            use_size(size_index[RD]);
            read_last[slot] = step[RD] == last_step[RD];
            read_size[slot] = size_index[RD];
            read_x[slot] = step[RD] * POSITIONS;
            {data, read_undefined[slot]} = 0;
            for (element = 0; element < ELEMENTS; element = element + 1)
                if (element % LANES < lanes) begin
                    address = address_of(RD, index_of(read_x[slot], element));
                    if (written[address] >= defined_from && written[address] + READ_AFTER_WRITE <= cycles) begin
                        data[element*WIDTH +: WIDTH] = word_of(pattern[address]);
                        was_read[address] = cycles;
                        flags = flags | CHECKED_READ | (written[address] + READ_AFTER_WRITE == cycles ? EARLIEST_READ : 0) | (written[address] < last_reset ? READ_AFTER_RESET : 0);
                    end else begin
                        read_undefined[slot][element] = 1;
                    end
                end
            read_data[slot] = data;
        end
    endtask

    function [WIDTH-1:0] word_of(input [28:0] its_pattern);
        reg [WIDTH+28:0] repeated;
        begin
            repeated = {WIDTH / 29 + 1{its_pattern}};
            word_of = repeated[WIDTH-1:0];
        end
    endfunction

    task fail_port(input side, input [8*40-1:0] what, input [63:0] expected, actual);
        begin
            use_size(size_index[side]);
            fail(MEMORY, what, step[side], expected, actual);
        end
    endtask

    task check_ports;
        begin
{%- for (side, its) in [("wr", "[WR]"), ("rd", "[RD]")] %}
{%- let which = side.to_uppercase() %}
{%- if design.selects_size %}
            if (PRELOADS && started<@ its @> && (<@ side @>_valid || <@ side @>_size_error)) ready<@ its @> = 1;
            if (<@ side @>_valid !== (ready<@ its @> && known<@ its @>))
                fail_port(<@ which @>, "<@ side @>_valid", ready<@ its @> && known<@ its @>, <@ side @>_valid);
            if (<@ side @>_size_error !== (ready<@ its @> && !known<@ its @>))
                fail_port(<@ which @>, "<@ side @>_size_error", ready<@ its @> && !known<@ its @>, <@ side @>_size_error);
{%- endif %}
            if (ready<@ its @> && known<@ its @>) begin
                if (<@ side @>_last !== (step<@ its @> == last_step<@ its @>))
                    fail_port(<@ which @>, "<@ side @>_last", step<@ its @> == last_step<@ its @>, <@ side @>_last);
{%- if bench.has("wr_lanes_used") || (loop.first && bench.has("wr_window_last")) %}
                use_size(size_index<@ its @>);
{%- endif %}
{%- if loop.first && bench.has("wr_window_last") %}
                if (wr_window_last !== (step[WR] == window_top(step[WR]) - 1))
                    fail_port(WR, "wr_window_last", step[WR] == window_top(step[WR]) - 1, wr_window_last);
{%- endif %}
{%- if bench.has("wr_lanes_used") %}
                if (<@ side @>_lanes_used !== lanes) fail_port(<@ which @>, "<@ side @>_lanes_used", lanes, <@ side @>_lanes_used);
{%- endif %}
            end else begin
                expect_known(MEMORY, "<@ side @>_last is 0 or 1", <@ side @>_last);
{%- if loop.first && bench.has("wr_window_last") %}
                expect_known(MEMORY, "wr_window_last is 0 or 1", wr_window_last);
{%- endif %}
            end
{%- endfor %}
        end
    endtask

    task check_read_data(input integer slot);
        integer element, from;
        reg [WIDTH-1:0] expected, actual;
        begin
            if (rd_data_valid !== read_valid[slot]) fail_port(RD, "rd_data_valid", read_valid[slot], rd_data_valid);
            if (rd_data_last !== (read_valid[slot] && read_last[slot]))
                fail_port(RD, "rd_data_last", read_valid[slot] && read_last[slot], rd_data_last);
            if (read_valid[slot] && rd_data !== read_data[slot]) begin
                use_size(read_size[slot]);
                for (element = 0; element < ELEMENTS; element = element + 1) begin
                    expected = read_data[slot][element*WIDTH +: WIDTH];
                    actual = rd_data[element*WIDTH +: WIDTH];
                    // A FAIL line shows the highest 64 bits that differ.
                    for (from = (WIDTH - 1) / 64 * 64; from >= 0; from = from - 64)
                        if (!read_undefined[slot][element] && actual >> from !== expected >> from)
                            fail(MEMORY, "rd_data", index_of(read_x[slot], element), expected >> from, actual >> from);
                end
            end
        end
    endtask

    // An input is random in cycles that don't sample it.
    task drive_inputs(input [31:0] wr_controls, rd_controls);
        integer element;
        reg [ELEMENTS*WIDTH-1:0] data;
        begin
{%- if design.selects_size %}
            if ((wr_controls | rd_controls) & SAMPLES_SIZE) size_input = pick_length(pick);
{%- endif %}
{%- for side in ["wr", "rd"] %}
            <@ side @>_restart = (<@ side @>_controls & WR_RESTART) != 0;
            <@ side @>_en = (<@ side @>_controls & WR_EN) != 0;
            if (<@ side @>_restart) <@ side @>_bypass = (<@ side @>_controls & WR_BYPASS) != 0;
            else if (elapsed < NOISY_CYCLES) <@ side @>_bypass = $random(seed) < 0;
{%- if design.selects_size %}
            if (<@ side @>_controls & SAMPLES_SIZE) <@ side @>_size = size_input;
            else if (elapsed < NOISY_CYCLES) <@ side @>_size = random(64'd1 << SIZE_BITS);
{%- endif %}
{%- if design.preload %}
            <@ side @>_load = (<@ side @>_controls & WR_LOAD) != 0;
{%- endif %}
{%- endfor %}
            if (wr_en || elapsed < NOISY_CYCLES) begin
                for (element = 0; element < ELEMENTS; element = element + 1) begin
                    wr_patterns[element] = $random(seed) >> 3;
                    // The upper bits of $random are the more random ones.
                    wr_patterns[element] = wr_patterns[element] ^ wr_patterns[element] >> 15;
                    data[element*WIDTH +: WIDTH] = word_of(wr_patterns[element]);
                end
                wr_data = data;
            end
        end
    endtask

    // One cycle. Outputs are checked after the inputs change, so a combinational path from an input fails.
    task tick(input [31:0] controls);
        reg writes, reads;
        begin
            reset = (controls & RESET) != 0;
            drive_inputs(controls, controls / TO_READ_CONTROL);
            #1;
            flags = controls | status | (read_valid[(cycles+1)%QUEUE_DEPTH] ? READ_IN_FLIGHT : 0);
{%- if design.reset.is_async() %}
            if (reset) apply_reset;
{%- endif %}
            if (cycles > 0) begin
                check_ports;
                check_read_data(cycles % QUEUE_DEPTH);
            end
            if (reset) begin
                apply_reset;
            end else begin
                writes = ready[WR] && known[WR] && wr_en && !wr_restart;
                reads = ready[RD] && known[RD] && rd_en && !rd_restart;
                if (writes) write_step;
                if (reads) read_step((cycles + READ_LATENCY) % QUEUE_DEPTH);
                read_valid[(cycles+READ_LATENCY)%QUEUE_DEPTH] = reads;
                advance(WR, controls, writes);
                advance(RD, controls / TO_READ_CONTROL, reads);
            end
            status = status_of(WR) | status_of(RD) * TO_READ_STATUS;
            if (flags !== last_flags[MEMORY]) observe(MEMORY, flags);
            clk = 1;
            #1 clk = 0;
            cycles = cycles + 1;
        end
    endtask

{% include "verilog/run.v" %}

    initial begin
        set_up;
        run_schedule;
        conclude;
    end

{% include "verilog/ending.v" %}
/* verilator lint_restore */
