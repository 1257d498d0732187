{%- let design = bench.design -%}
{%- let schedule = &bench.interpreted -%}
{%- include "vhdl/opening.vhd" %}
{% for port in bench.ports() %}
    signal <@ port.name @>_{% if port.is_input %}in{% else %}out{% endif %}¦: std_logic
{%- if port.bits.is_some() %}_vector(<@ port.width() @> - 1 downto 0){% if port.is_input %} := (others => '0'){% endif %}
{%- else if port.is_input %} := '0'{% endif %};
{%- endfor %}

    constant HAS_TABLE¦: boolean := <@ design.selects_size @>;
    constant PRELOADS¦: boolean := <@ design.preload @>;
    constant SAMPLES_SIZE¦: positive := {% if design.preload %}WR_LOAD{% else %}WR_RESTART{% endif %};
    constant QUEUE_DEPTH¦: positive := READ_LATENCY + 1;
    constant ELEMENTS¦: positive := POSITIONS * LANES;
    -- Random values are slow to simulate, so idle inputs get them only in this many cycles of each stimulus.
    constant NOISY_CYCLES : positive := 32;

    -- A word is a 29-bit pattern, repeated to fill WIDTH bits.
    function word_of(pattern : natural) return std_logic_vector is
        variable word      : std_logic_vector(WIDTH - 1 downto 0);
        variable remaining : natural;
    begin
        for i in 0 to WIDTH - 1 loop
            if i mod 29 = 0 then
                remaining := pattern;
            end if;
            word(i) := level(remaining mod 2 = 1);
            remaining := remaining / 2;
        end loop;
        return word;
    end function;

begin

    dut : entity work.<@ bench.cores[0] @>
        port map (
            clk¦=> clk,
            <@ design.reset.port() @>¦=> <@ design.reset.port() @>,
{%- for port in bench.ports() %}
            <@ port.name @>¦=> <@ port.name @>_{% if port.is_input %}in{% else %}out{% endif %}{% if !loop.last %},{% endif %}
{%- endfor %}
        );

    process
{% include "vhdl/common.vhd" %}

        -- The model of one port's address generator. Both ports use the WR_ flags here.
        type port_type is record
            -- The size that was sampled last, and how many cycles ago.
            has_size                        : boolean;
            sampled                         : real;
            age                             : natural;
            -- What the last restart began. `ready` is valid or size_error, due in `wait_left` cycles.
            started, known, bypassed, ready : boolean;
            size                            : size_type;
            wait_left, step                 : natural;
        end record;
        variable wr, rd : port_type := (false, 0.0, 0, false, false, false, false, SIZES(0), 0, 0);

        -- The model of the memory: a plain array. Each word is kept with the cycles of its last write and last read.
        type word_type is record
            pattern, written, was_read : natural;
        end record;
        type word_list is array (0 to LANES * ROWS - 1) of word_type;
        type word_list_access is access word_list;
        variable words : word_list_access := new word_list;
        -- A word that was last written before the cycle `defined_from` is undefined.
        variable defined_from : positive := 1;
        variable last_reset   : natural := 0;

        -- What rd_data must show, by cycle modulo QUEUE_DEPTH.
        constant UNDEFINED : natural := 2 ** 29;
        type read_type is record
            valid, last       : boolean;
            n                 : real;
            indices, patterns : naturals(0 to ELEMENTS - 1);
        end record;
        type read_list is array (0 to QUEUE_DEPTH - 1) of read_type;
        variable reads : read_list;

        variable size_input  : real := 0.0;
        variable wr_patterns : naturals(0 to ELEMENTS - 1);
        variable flags       : natural;

        procedure begin_block(its : inout port_type; is_reset, with_bypass : boolean) is
            constant found : natural := flag_if(HAS_TABLE, find_size(its.sampled));
        begin
            its.has_size := its.has_size and not is_reset;
            its.started := its.has_size or not HAS_TABLE;
            its.known := its.started and found < SIZES'length;
            if its.known then
                its.size := SIZES(found);
                latest_n := its.size.n;
            end if;
            its.bypassed := with_bypass;
            if PRELOADS then
                its.wait_left := boolean'pos(its.age < TO_PRELOAD) * (TO_PRELOAD - its.age);
            else
                its.wait_left := flag_if(its.known, TO_VALID) + flag_if(not its.known, TO_ERROR) - 1;
            end if;
            its.ready := its.started and its.wait_left = 0;
            its.step := 0;
        end procedure;

        -- A reset drops the reads in flight. Writes in flight complete, and the contents survive if wr_en is low.
        procedure apply_reset is
        begin
            begin_block(wr, true, false);
            begin_block(rd, true, false);
            for i in reads'range loop
                reads(i).valid := false;
            end loop;
            last_reset := cycle_count;
            if wr_en_in = '1' then
                defined_from := cycle_count + 1;
            end if;
        end procedure;

        function takes_step(its : port_type; controls : natural) return boolean is
        begin
            return its.ready and its.known and has(controls, WR_EN) and not has(controls, WR_RESTART);
        end function;

        function is_last(its : port_type) return boolean is
        begin
            return real(its.step + 1) = its.size.steps;
        end function;

        procedure advance(its : inout port_type; controls : natural) is
        begin
            if HAS_TABLE and has(controls, SAMPLES_SIZE) then
                its.has_size := true;
                its.sampled := size_input;
                its.age := 0;
            end if;
            if has(controls, WR_RESTART) then
                begin_block(its, false, has(controls, WR_BYPASS));
            else
                if takes_step(its, controls) then
                    its.step := flag_if(not is_last(its), its.step + 1);
                end if;
                its.wait_left := its.wait_left - boolean'pos(its.wait_left > 0);
                its.ready := its.ready or (its.started and its.wait_left = 0);
            end if;
            its.age := its.age + 1;
        end procedure;

        function status_of(its : port_type) return natural is
            constant load : natural := flag_if(not its.has_size, WR_NO_SIZE) + flag_if(its.has_size and its.age < TO_PRELOAD, WR_JUST_LOADED);
        begin
            if not (its.ready and its.known) then
                return load + flag_if(its.ready, WR_BAD_SIZE) + flag_if(its.started and not its.ready, WR_LOOKING_UP);
            end if;
            return load + WR_RUNNING + flag_if(its.step > 0, WR_PAST_FIRST) + flag_if(is_last(its), WR_LAST_STEP) + flag_if(its.bypassed, WR_BYPASSED);
        end function;

        function is_near_end(its : port_type; steps : natural) return boolean is
        begin
            return not its.known or (its.ready and real(its.step + 1 + steps) >= its.size.steps);
        end function;

        -- STEPS_LEFT is about the port that the stimulus enables.
        procedure test_goal(amount : natural; is_met : out boolean) is
        begin
            if stimulus.goal = CONDITIONS then
                is_met := common_flags(amount, status_of(wr) + status_of(rd) * TO_READ_STATUS) = amount;
            elsif has(stimulus.always + stimulus.sometimes, RD_EN) then
                is_met := is_near_end(rd, amount);
            else
                is_met := is_near_end(wr, amount);
            end if;
        end procedure;

        -- One more than the highest step in the write port's current window.
        impure function window_top return natural is
            constant window : positive := integer(wr.size.window);
            constant top    : positive := wr.step - wr.step mod window + window;
        begin
            if real(top) > wr.size.steps then
                return integer(wr.size.steps);
            end if;
            return top;
        end function;

        -- The index that an element of a data port serves, in the step whose first position is x.
        function index_of(its : port_type; x, element : natural) return natural is
        begin
{%- if bench.is_cyclic() %}
            return x * its.size.lanes + element;
{%- else %}
            return x + element / LANES + element mod LANES * integer(its.size.steps) * POSITIONS;
{%- endif %}
        end function;

        -- Where the array keeps the word that an index accesses.{% if !bench.is_cyclic() %} Each bank has ROWS rows at every size, as in the core.{% endif %}
        function address_of(its : port_type; index : natural) return natural is
{%- if !bench.is_cyclic() %}
            constant rows_used : positive := integer(its.size.steps) * POSITIONS;
{%- endif %}
            variable address : natural := index;
        begin
            if not its.bypassed then
                address := integer(pi(its.size, real(index)));
            end if;
            return address{% if !bench.is_cyclic() %} / rows_used * ROWS + address mod rows_used{% endif %};
        end function;

        -- Applies a write step to the array.
        procedure write_step is
            constant x       : natural := (window_top - 1 - wr.step mod integer(wr.size.window)) * POSITIONS;
            variable address : natural;
            variable follows : boolean := false;
        begin
            for element in 0 to ELEMENTS - 1 loop
                if element mod LANES < wr.size.lanes then
                    address := address_of(wr, index_of(wr, x, element));
                    follows := follows or (words(address).was_read > 0 and words(address).was_read + 1 = cycle_count);
                    words(address) := (wr_patterns(element), cycle_count, 0);
                end if;
            end loop;
            flags := flags + flag_if(follows, EARLIEST_WRITE);
        end procedure;

        -- Queues the words of a read step.
        procedure read_step(queued : inout read_type) is
            variable address, written           : natural;
            variable checked, earliest, is_kept : boolean := false;
        begin
            queued.last := is_last(rd);
            queued.n := rd.size.n;
            for element in 0 to ELEMENTS - 1 loop
                queued.indices(element) := index_of(rd, rd.step * POSITIONS, element);
                queued.patterns(element) := 0;
                if element mod LANES < rd.size.lanes then
                    address := address_of(rd, queued.indices(element));
                    written := words(address).written;
                    queued.patterns(element) := UNDEFINED;
                    if written >= defined_from and written + READ_AFTER_WRITE <= cycle_count then
                        queued.patterns(element) := words(address).pattern;
                        words(address).was_read := cycle_count;
                        checked := true;
                        earliest := earliest or written + READ_AFTER_WRITE = cycle_count;
                        is_kept := is_kept or written < last_reset;
                    end if;
                end if;
            end loop;
            flags := flags + flag_if(checked, CHECKED_READ) + flag_if(earliest, EARLIEST_READ) + flag_if(is_kept, READ_AFTER_RESET);
        end procedure;

        procedure check_ports is
        begin
{%- for side in ["wr", "rd"] %}
            block_length := <@ side @>.size.n;
{%- if design.selects_size %}
            <@ side @>.ready := <@ side @>.ready or (PRELOADS and <@ side @>.started and (<@ side @>_valid_out = '1' or <@ side @>_size_error_out = '1'));
            expect(MEMORY, "<@ side @>_valid", real(<@ side @>.step), <@ side @>.ready and <@ side @>.known, <@ side @>_valid_out);
            expect(MEMORY, "<@ side @>_size_error", real(<@ side @>.step), <@ side @>.ready and not <@ side @>.known, <@ side @>_size_error_out);
{%- endif %}
            if <@ side @>.ready and <@ side @>.known then
                expect(MEMORY, "<@ side @>_last", real(<@ side @>.step), is_last(<@ side @>), <@ side @>_last_out);
{%- if loop.first && bench.has("wr_window_last") %}
                expect(MEMORY, "wr_window_last", real(wr.step), wr.step = window_top - 1, wr_window_last_out);
{%- endif %}
{%- if bench.has("wr_lanes_used") %}
                expect(MEMORY, "<@ side @>_lanes_used", real(<@ side @>.step), real(<@ side @>.size.lanes), value_of(<@ side @>_lanes_used_out, 0, <@ side @>_lanes_used_out'length));
{%- endif %}
            else
                expect_known(MEMORY, "<@ side @>_last", <@ side @>_last_out);
{%- if loop.first && bench.has("wr_window_last") %}
                expect_known(MEMORY, "wr_window_last", wr_window_last_out);
{%- endif %}
            end if;
{%- endfor %}
        end procedure;

        procedure check_read_data(queued : read_type) is
            variable expected    : std_logic_vector(WIDTH - 1 downto 0);
            variable from, count : natural;
        begin
            if queued.valid then
                block_length := queued.n;
            end if;
            expect(MEMORY, "rd_data_valid", real(queued.indices(0)), queued.valid, rd_data_valid_out);
            expect(MEMORY, "rd_data_last", real(queued.indices(0)), queued.valid and queued.last, rd_data_last_out);
            for element in 0 to flag_if(queued.valid, ELEMENTS) - 1 loop
                next when queued.patterns(element) = UNDEFINED;
                expected := word_of(queued.patterns(element));
                next when rd_data_out((element + 1) * WIDTH - 1 downto element * WIDTH) = expected;
                -- A FAIL line shows the lowest 30 bits that differ.
                for part in 0 to (WIDTH - 1) / 30 loop
                    from := 30 * part;
                    count := 30 - flag_if(part = WIDTH / 30, 30 - WIDTH mod 30);
                    expect(MEMORY, "rd_data", real(queued.indices(element)), value_of(expected, from, count), value_of(rd_data_out, element * WIDTH + from, count));
                end loop;
            end loop;
        end procedure;

        -- An input is random in cycles that don't sample it.
        procedure drive_inputs(wr_controls, rd_controls : natural) is
        begin
{%- if design.selects_size %}
            if has(wr_controls, SAMPLES_SIZE) or has(rd_controls, SAMPLES_SIZE) then
                size_input := modulo(pick_length, 2.0 ** SIZE_BITS);
            end if;
{%- endif %}
{%- for side in ["wr", "rd"] %}
            <@ side @>_restart_in <= level(has(<@ side @>_controls, WR_RESTART));
            <@ side @>_en_in <= level(has(<@ side @>_controls, WR_EN));
            if has(<@ side @>_controls, WR_RESTART) then
                <@ side @>_bypass_in <= level(has(<@ side @>_controls, WR_BYPASS));
            elsif elapsed < NOISY_CYCLES then
                <@ side @>_bypass_in <= level(random(2) = 1);
            end if;
{%- if design.selects_size %}
            if has(<@ side @>_controls, SAMPLES_SIZE) then
                <@ side @>_size_in <= bits_of(size_input, SIZE_BITS);
            elsif elapsed < NOISY_CYCLES then
                <@ side @>_size_in <= bits_of(random_real(2.0 ** SIZE_BITS), SIZE_BITS);
            end if;
{%- endif %}
{%- if design.preload %}
            <@ side @>_load_in <= level(has(<@ side @>_controls, WR_LOAD));
{%- endif %}
{%- endfor %}
            if has(wr_controls, WR_EN) or elapsed < NOISY_CYCLES then
                for element in 0 to ELEMENTS - 1 loop
                    wr_patterns(element) := random(2 ** 29);
                    wr_data_in((element + 1) * WIDTH - 1 downto element * WIDTH) <= word_of(wr_patterns(element));
                end loop;
            end if;
        end procedure;

        -- One cycle. Outputs are checked after the inputs change, so a combinational path from an input fails.
        procedure tick(controls : natural) is
            constant rd_controls : natural := controls / TO_READ_CONTROL;
            constant slot        : natural := (cycle_count + READ_LATENCY) mod QUEUE_DEPTH;
        begin
            <@ design.reset.port() @> <= level({% if design.reset.is_low() %}not {% endif %}has(controls, RESET));
            drive_inputs(controls, rd_controls);
            flags := controls + status_of(wr) + status_of(rd) * TO_READ_STATUS + flag_if(reads((cycle_count + 1) mod QUEUE_DEPTH).valid, READ_IN_FLIGHT);
            -- The first edge comes at time zero, before any register has a value.
            if cycle_count > 0 then
                wait for 5 ns;
{%- if design.reset.is_async() %}
                if has(controls, RESET) then
                    apply_reset;
                end if;
{%- endif %}
                check_ports;
                check_read_data(reads(cycle_count mod QUEUE_DEPTH));
            end if;
            if has(controls, RESET) then
                apply_reset;
            else
                if takes_step(wr, controls) then
                    write_step;
                end if;
                reads(slot).valid := takes_step(rd, rd_controls);
                if reads(slot).valid then
                    read_step(reads(slot));
                end if;
                advance(wr, controls);
                advance(rd, rd_controls);
            end if;
            observe(MEMORY, flags);
            clock_edge;
        end procedure;

{% include "vhdl/run.vhd" %}

    begin
        run_schedule;
        conclude;
        wait;
    end process;

end architecture;
