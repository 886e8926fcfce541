{% macro symbol_layer(class) %}
<layer class="{{ class }}" enabled="1">
  <Option type="Map">
    {% for name, value in kwargs.items() %}
    <Option type="QString" name="{{ name }}" value="{{ value }}"/>
    {% endfor %}
  </Option>
  {{ caller() if caller is defined }}
</layer>
{% endmacro %}
{% macro marker(id, shape, colour, size, outline="#ffffff") %}
<symbol type="marker" name="{{ id }}" alpha="1">
  {{ symbol_layer("SimpleMarker", name=shape, color=colour, size=size, outline_color=outline, outline_width=0.3) }}
</symbol>
{% endmacro %}
{% macro arrowed_line(id, colour) %}
<symbol type="line" name="{{ id }}" alpha="1">
  {{ symbol_layer("SimpleLine", line_color=colour, line_width=0.6, joinstyle="round") }}
  {% call symbol_layer("MarkerLine", placement="interval", interval=25, rotate=1) %}
  {{ marker("@" ~ id ~ "@1", "filled_arrowhead", colour, 3, colour) }}
  {% endcall %}
</symbol>
{% endmacro %}
<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" styleCategories="Symbology">
{% if layer == "skipped" %}
<renderer-v2 type="singleSymbol">
  <symbols>{{ marker(0, "circle", "#ffffff", 1.6, "#7b8490") }}</symbols>
</renderer-v2>
{% elif layer == "places" %}
<renderer-v2 type="categorizedSymbol" attr="kind">
  <categories>
    <category symbol="0" value="depot" label="Depot" render="true"/>
    <category symbol="1" value="tip" label="Tip" render="true"/>
  </categories>
  <symbols>
    {{ marker(0, "square", "#1c2530", 4) }}
    {{ marker(1, "triangle", "#1c2530", 5) }}
  </symbols>
</renderer-v2>
{% else %}
<renderer-v2 type="categorizedSymbol" attr="vehicle">
  <categories>
    {% for name, title, _ in vehicles %}
    <category symbol="{{ loop.index0 }}" value="{{ name }}" label="{{ title }}" render="true"/>
    {% endfor %}
  </categories>
  <symbols>
    {% for _, _, colour in vehicles %}
    {{ arrowed_line(loop.index0, colour) if layer == "routes" else marker(loop.index0, "circle", colour, 2.4) }}
    {% endfor %}
  </symbols>
</renderer-v2>
{% endif %}
</qgis>
