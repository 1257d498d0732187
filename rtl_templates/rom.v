{#- A ROM's contents, and the registers that it is read into. #}

    // <@ layout::rule("ROM contents") @>
    // The function takes one size's fields whole, and packs their stored bits into a word.

    /* verilator lint_save */
    /* verilator lint_off UNUSED */
    function<@ verilog::range(rom.word()) @> word;
{%- for group in rom.arguments() %}
        input [<@ group[0].shape.width() - 1 @>:0] {% for argument in group %}<@ argument.name @>{% if loop.last %};{% else %}, {% endif %}{% endfor %}
{%- endfor %}
        word = <@ verilog::value(rom.stored) @>;
    endfunction
    /* verilator lint_restore */

    always @(posedge clk) begin
        if (<@ verilog::value(rom.rom.enable) @>) begin
{%- for page in rom.pages %}
{%- if let Some(style) = core.rom_style() %}
            (* rom_style = "<@ style.yosys @>" *) // for Yosys
{%- endif %}
            case (<@ verilog::value(rom.address) @>)
{%- let table = rom.table(true) %}
{%- for line in table.heading %}
                <@ layout::KEEP @>//¦<@ " ".repeat(page.word.name.len() + " <= word(".len()) @><@ line @>
{%- endfor %}
{%- for (word, numbers) in table.lines if word.address >> rom.address.width() == page.number %}
                <@ layout::KEEP @><@ rom.address.width() @>'d<@ word.address % (1 << rom.address.width()) @>:¦<@ page.word.name @> <= word(<@ numbers @>); // <@ word.note @>
{%- endfor %}
                <@ layout::KEEP @>default:¦<@ page.word.name @> <= <@ page.word.shape.width() @>'d0;
            endcase
{%- endfor %}
{%- if let Some((select, number)) = rom.page_select %}
            <@ select.name @> <= <@ verilog::value(number) @>;
{%- endif %}
        end
{%- if let Some(output) = rom.output %}
{%- if let Some((select, _)) = rom.page_select %}
        case (<@ select.name @>)
{%- for page in rom.pages %}
            <@ select.shape.width() @>'d<@ page.number @>: <@ output.name @> <= <@ page.word.name @>;
{%- endfor %}
        endcase
{%- else %}
        <@ output.name @> <= <@ verilog::value(&rom.registered()) @>;
{%- endif %}
{%- endif %}
    end
