{#- One part: its title and comment, its declarations, its wires and its blocks. #}
{%- if body.has_titles() %}

    // <@ layout::rule(part.title) @>
{%- endif %}
{%- for paragraph in part.comment.lines() %}
{%- if loop.first && !body.has_titles() %}
{% else if !loop.first %}
    //
{%- endif %}
    // <@ paragraph @>
{%- endfor %}
{%- let constants = part.constants.as_slice() %}
{%- include "constants.v" %}

{%- let flags = body.port_flags(part) %}
{%- for variable in part.variables if !body.is_declared(variable.signal) && !variable.is_flag_port %}
{%- if loop.first %}
{% endif %}
    reg<@ verilog::range(variable.signal) @>¦<@ variable.signal.name @>;¦// <@ variable.note @>
{%- else %}
{%- if !flags.is_empty() %}
{% endif %}
{%- endfor %}
{%- if !flags.is_empty() %}
    reg¦<@ flags.join(", ") @>;
{%- endif %}

{%- for rom in part.roms %}
{% if rom.is_primitive && let Some(output) = rom.output %}
`ifdef SYNTHESIS
    wire<@ verilog::range(output) @> <@ output.name @>; // the output register of the block RAMs
`else
{%- endif %}
{%- if let Some(style) = core.rom_style() %}
    // Vivado reads rom_style, and Quartus reads romstyle.<@ style.remark @>
{%- endif %}
{%- for page in rom.pages %}
{%- if let Some(style) = core.rom_style() %}
    (* rom_style = "<@ style.vivado @>", romstyle = "<@ style.quartus @>" *)
{%- endif %}
    reg<@ verilog::range(page.word) @>¦<@ page.word.name @>;¦// <@ rom.note(page) @>
{%- endfor %}
{%- if let Some((select, _)) = rom.page_select %}
    reg<@ verilog::range(select) @>¦<@ select.name @>;¦// the quarter that was addressed
{%- endif %}
{%- if let Some(output) = rom.output %}
    reg<@ verilog::range(output) @>¦<@ output.name @>;¦// <@ rom.output_note() @>
{%- endif %}
{%- if rom.is_primitive %}
`endif
{%- endif %}
{%- endfor %}

{%- for group in body.undeclared_outputs(part) %}
{%- if loop.first %}
{% endif %}
    wire<@ verilog::range(group[0]) @>¦{% for signal in group %}<@ signal.name @>{% if loop.last %};{% else %}, {% endif %}{% endfor %}
{%- endfor %}

{%- for wire in part.wires if wire.is_kept && !body.is_declared(wire.signal) %}
{%- if loop.first %}
{% endif %}
    (* keep *) wire<@ verilog::range(wire.signal) @> <@ wire.signal.name @>;¦// <@ wire.note @>
{%- endfor %}

{%- for wire in part.wires %}
{%- if loop.first %}
{% endif %}
    {% if body.is_declared(wire.signal) || wire.is_kept %}assign{% else %}wire<@ verilog::range(wire.signal) @>{% endif %}¦<@ wire.signal.name @>¦= <@ verilog::value(wire.value) @>; // {% if !wire.is_kept %}<@ wire.note @>{% endif %}
{%- endfor %}

{%- for decoder in part.decoders %}

    always @(*) begin
        casez (<@ verilog::value(decoder.subject) @>)
{%- for (pattern, value) in decoder.cases %}
            <@ verilog::pattern(pattern) @>:¦<@ decoder.output.name @> = <@ verilog::value(value) @>;
{%- endfor %}
            default:¦<@ decoder.output.name @> = <@ verilog::value(decoder.otherwise) @>;
        endcase
    end
{%- endfor %}

{%- for instance in part.instances %}
{%- include "instance.v" %}
{%- endfor %}

{%- for ram in part.rams %}
{%- if let Some(output_enable) = ram.output_enable %}
{%- include "ecp5/ram.v" %}
{%- else %}
{% if loop.first %}
    // The attributes tell Yosys, Quartus and Vivado that nothing depends on reading a word in the
    // cycle that writes it, which saves bypass logic.{% if ram.prefers_blocks %} ram_block keeps Yosys from using LUTs.{% endif %}
{%- endif %}
    (* no_rw_check, ramstyle = "no_rw_check", rw_addr_collision = "no"{% if ram.prefers_blocks %}, ram_block = "block"{% endif %} *)
    reg<@ verilog::range(ram.read_data) @> <@ ram.name @> [0:<@ ram.last_address @>];

    always @(posedge clk) begin
        if (<@ verilog::value(ram.write_enable) @>) begin
            <@ ram.name @>[<@ verilog::value(ram.write_address) @>] <= <@ verilog::value(ram.write_data) @>;
        end
        if (<@ verilog::value(ram.read_enable) @>) begin
            <@ ram.read_data.name @> <= <@ ram.name @>[<@ verilog::value(ram.read_address) @>];
        end
    end
{%- endif %}
{%- endfor %}

{%- for block in part.blocks %}
{% if block.is_asynchronous() %}
    always @(posedge clk or <@ core.reset_edge() @>) begin
        if (<@ verilog::value(&core.in_reset()) @>) begin
{%- for (register, value) in block.on_reset %}
            <@ register.name @>¦<= <@ verilog::value(value) @>;
{%- endfor %}
        end else begin
{%- else %}
    always @(posedge clk) begin
{%- endif %}
{%- let deeper = "    ".repeat(usize::from(block.is_asynchronous())) %}
{%- for branch in block.branches() %}
{%- if let Some(condition) = branch.condition %}
        <@ deeper @>if (<@ verilog::value(condition) @>) begin
{%- for (register, value) in branch.assignments %}
            <@ deeper @><@ register.name @>¦<= <@ verilog::value(value) @>;
{%- endfor %}
{%- if let Some(clear) = branch.inner_clear && let Some(condition) = clear.condition %}
            if (<@ verilog::value(condition) @>) begin
{%- for (register, value) in clear.assignments %}
                <@ register.name @>¦<= <@ verilog::value(value) @>;
{%- endfor %}
            end
{%- endif %}
        <@ deeper @>end
{%- else %}
{%- for (register, value) in branch.assignments %}
        <@ deeper @><@ register.name @>¦<= <@ verilog::value(value) @>;
{%- endfor %}
{%- endif %}
{%- endfor %}
{%- if block.is_asynchronous() %}
        end
{%- endif %}
    end
{%- endfor %}
