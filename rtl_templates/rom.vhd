{#- A ROM's contents, and the registers that it is read into. #}

    -- <@ layout::rule("ROM contents") @>
    -- The function takes one size's fields whole, and packs their stored bits into a word.

    process (clk)
        subtype word_type is <@ vhdl::signal_type(rom.word()) @>;
        type rom_type is array (0 to <@ rom.rom.last_address() @>) of word_type;

        function word (
{%- for group in rom.arguments() %}
            <@ layout::LIST @>{% for argument in group.iter() %}<@ argument.name @>{% if !loop.last %}, {% endif %}{% endfor %} : <@ vhdl::number_type(group[0]) @>{% if !loop.last %};{% endif %}
{%- endfor %}
        ) return word_type is
        begin
            return <@ vhdl::bits_of_numbers(rom.stored) @>;
        end function;

        constant CONTENTS : rom_type := (
{%- let table = rom.table(false) %}
{%- for line in table.heading %}
            <@ layout::KEEP @>--¦<@ " ".repeat("=> word(".len()) @><@ line @>
{%- endfor %}
{%- for (word, numbers) in table.lines %}
            <@ layout::KEEP @><@ word.address @>¦=> word(<@ numbers @>), -- <@ word.note @>
{%- endfor %}
            others => (others => '0')
        );
{%- if let Some(style) = core.rom_style() %}
        attribute rom_style of CONTENTS : constant is "<@ style.vivado @>";
{%- endif %}
    begin
        if rising_edge(clk) then
            if <@ vhdl::condition(rom.rom.enable) @> then
{%- for page in rom.pages %}
                <@ page.word.name @> <= CONTENTS(to_integer(<@ vhdl::typed_word(&rom.address_in(page)) @>));
{%- endfor %}
{%- if let Some((select, number)) = rom.page_select %}
                <@ select.name @> <= <@ vhdl::value(number) @>;
{%- endif %}
            end if;
{%- if let Some(output) = rom.output %}
{%- if let Some((select, _)) = rom.page_select %}
            case <@ select.name @> is
{%- for page in rom.pages %}
                when {% if loop.last %}others{% else %}<@ vhdl::value(&Expr::word(select.shape.width(), *page.number)) @>{% endif %}¦=> <@ output.name @> <= <@ page.word.name @>;
{%- endfor %}
            end case;
{%- else %}
            <@ output.name @> <= <@ vhdl::value(&rom.registered()) @>;
{%- endif %}
{%- endif %}
        end if;
    end process;
