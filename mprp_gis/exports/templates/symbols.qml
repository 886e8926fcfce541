{# The parts of a QGIS style. Sizes are in millimetres. #}
{% macro symbol_layer(class) %}
<layer class="{{ class }}" enabled="1">
  <Option type="Map">
    {% for name, value in kwargs.items() %}
    <Option type="QString" name="{{ name }}" value="{{ value }}"/>
    {% endfor %}
  </Option>
  {{ caller() }}
</layer>
{% endmacro %}

{% macro computed(property, expression) %}
<data_defined_properties><Option type="Map"><Option type="Map" name="properties">
  <Option type="Map" name="{{ property }}">
    <Option type="bool" name="active" value="true"/>
    <Option type="QString" name="expression" value="{{ expression }}"/>
    <Option type="int" name="type" value="3"/>
  </Option>
</Option></Option></data_defined_properties>
{% endmacro %}

{% macro marker(id, shape, colour, size, outline="#ffffff", only_if="") %}
<symbol type="marker" name="{{ id }}" alpha="1">
  {% call symbol_layer("SimpleMarker", name=shape, color=colour, size=size, outline_color=outline, outline_width=0.2) %}
  {{ computed("enabled", only_if) if only_if }}
  {% endcall %}
</symbol>
{% endmacro %}

{# A line runs on its `kerb`'s side of the street, and is `playing` wide in the temporal controller. #}
{% macro line(id, colour, width, kerb, arrows, playing=0) %}
<symbol type="line" name="{{ id }}" alpha="1">
  {% call symbol_layer("SimpleLine", line_color=colour, line_width=width, joinstyle="round", offset=0.4 * kerb) %}
  {{ computed("outlineWidth", "if(@map_start_time IS NULL, %s, %s)"|format(width, playing)) if playing }}
  {% endcall %}
  {% if arrows %}
  {% call symbol_layer("MarkerLine", placement="interval" if arrows == "often" else "centralpoint", interval=30, offset_along_line=15 if arrows == "often" else 0, rotate=1, offset=0.4 * kerb) %}
  {# A line under 9 mm on the screen has no arrow, or a town would be nothing but arrows. #}
  {{ marker("@" ~ id ~ "@1", "filled_arrowhead", colour, 3, colour, only_if="km * 1e6 / @map_scale > 9") }}
  {% endcall %}
  {% endif %}
</symbol>
{% endmacro %}

{% macro labels(expression, points, distance, up_to_scale=0) %}
<labeling type="simple"><settings>
  <text-style fieldName="{{ expression }}" isExpression="1" fontSize="{{ points }}" fontWeight="75" textColor="28,37,48,255">
    <text-buffer bufferDraw="1" bufferSize="0.7" bufferSizeUnits="MM" bufferColor="255,255,255,255"/>
  </text-style>
  <text-format/>
  <placement placement="0" dist="{{ distance }}" distUnits="MM" priority="{{ points }}"/>
  <rendering drawLabels="1" scaleVisibility="{{ 1 if up_to_scale else 0 }}" scaleMin="0" scaleMax="{{ up_to_scale }}"/>
</settings></labeling>
{% endmacro %}
