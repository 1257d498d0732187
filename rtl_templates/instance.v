{#- One instance, or a generate loop of several. #}
{%- let deeper = "        ".repeat(usize::from(instance.count > 1)) %}
{%- if !part.is_one_instance() || body.undeclared_outputs(part).is_empty() %}
{% endif %}
{%- if instance.count > 1 %}
    generate
        for (i = 0; i < <@ instance.count @>; i = i + 1) begin : <@ instance.name @>
{%- endif %}
    <@ deeper @><@ core.module.name @>_<@ instance.module @> {% if let Some(list) = verilog::connections(instance, Role::Parameter) %}
{%- if list.len() <= layout::SHORT_LIST %}#(<@ list @>) {% else %}#(
        <@ deeper @><@ layout::LIST @><@ list @>
    <@ deeper @>) {% endif %}{% endif %}{% if instance.count > 1 %}unit{% else %}<@ instance.name @>{% endif %} (
        <@ deeper @><@ layout::LIST @>{% for pin in core.pins(core.module.definition(instance)) %}.<@ pin @>(<@ pin @>), {% endfor %}
{%- if let Some(list) = verilog::connections(instance, Role::Input) %}<@ list @>,{% endif %}
{%- let outputs = verilog::connections(instance, Role::Output).unwrap_or_default() %}
{%- if outputs.contains(", ") %}
        <@ deeper @><@ layout::LIST @>{% else %} {% endif %}<@ outputs @>
    <@ deeper @>);
{%- if instance.count > 1 %}
        end
    endgenerate
{%- endif %}
