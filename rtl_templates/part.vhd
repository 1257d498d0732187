{#- One part: its title and comment, its wires and its processes. #}
{%- if body.has_titles() %}

    -- <@ layout::rule(part.title) @>
{%- endif %}
{%- for paragraph in part.comment.lines() %}
{%- if loop.first && !body.has_titles() %}
{% else if !loop.first %}
    --
{%- endif %}
    -- <@ paragraph @>
{%- endfor %}

{%- for wire in part.wires %}
{%- if loop.first %}
{% endif %}
    <@ wire.signal.name @>¦<= <@ vhdl::value(wire.value) @>; -- {% if !wire.is_kept %}<@ wire.note @>{% endif %}
{%- endfor %}

{%- for decoder in part.decoders %}

    <@ decoder.output.name @> <=
{%- for (pattern, value) in decoder.cases %}
        <@ vhdl::value(value) @>¦when <@ vhdl::matches(decoder.subject, pattern) @> else
{%- endfor %}
        <@ vhdl::value(decoder.otherwise) @>;
{%- endfor %}

{%- for instance in part.instances %}
{%- include "instance.vhd" %}
{%- endfor %}

{%- for ram in part.rams %}
{%- if let Some(output_enable) = ram.output_enable %}
{%- include "ecp5/ram.vhd" %}
{%- else %}

    process (clk)
    begin
        if rising_edge(clk) then
            if <@ vhdl::condition(ram.write_enable) @> then
                <@ ram.name @>(to_integer(<@ vhdl::typed_word(ram.write_address) @>)) <= <@ vhdl::value(ram.write_data) @>;
            end if;
            if <@ vhdl::condition(ram.read_enable) @> then
                <@ ram.read_data.name @> <= <@ ram.name @>(to_integer(<@ vhdl::typed_word(ram.read_address) @>));
            end if;
{%- if self::checks_collisions(module) %}
            -- synthesis translate_off
            assert (<@ vhdl::value(&ram.collision()) @>) /= '1'
                report "FAIL <@ unit.name @>: " & "a RAM word is read in the cycle that writes it"
                severity failure;
            -- synthesis translate_on
{%- endif %}
        end if;
    end process;
{%- endif %}
{%- endfor %}

{%- for block in part.blocks %}
{% if block.is_asynchronous() %}
    process (clk, <@ reset.port() @>)
    begin
        if <@ vhdl::condition(&core.in_reset()) @> then
{%- for (register, value) in block.on_reset %}
            <@ register.name @>¦<= <@ vhdl::value(value) @>;
{%- endfor %}
        elsif rising_edge(clk) then
{%- else %}
    process (clk)
    begin
        if rising_edge(clk) then
{%- endif %}
{%- for branch in block.branches() %}
{%- if let Some(condition) = branch.condition %}
            if <@ vhdl::condition(condition) @> then
{%- for (register, value) in branch.assignments %}
                <@ register.name @>¦<= <@ vhdl::value(value) @>;
{%- endfor %}
{%- if let Some(clear) = branch.inner_clear && let Some(condition) = clear.condition %}
                if <@ vhdl::condition(condition) @> then
{%- for (register, value) in clear.assignments %}
                    <@ register.name @>¦<= <@ vhdl::value(value) @>;
{%- endfor %}
                end if;
{%- endif %}
            end if;
{%- else %}
{%- for (register, value) in branch.assignments %}
            <@ register.name @>¦<= <@ vhdl::value(value) @>;
{%- endfor %}
{%- endif %}
{%- endfor %}
        end if;
    end process;
{%- endfor %}
