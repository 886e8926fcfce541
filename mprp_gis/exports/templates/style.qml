{% from "symbols.qml" import labels, line, marker %}
{% macro symbol_of(id, colour) %}
{% if layer == "stops" %}
{{ marker(id, "circle", colour, 1 if door_to_door else 2.4, outline=colour if door_to_door else "#ffffff") }}
{% elif layer == "stretches" %}
{{ line(id, colour, 0.5, kerb, arrows="middle") }}
{% elif layer == "legs" %}
{{ line(id, colour, 0.15 if door_to_door else 0.4, kerb, arrows="" if door_to_door else "middle", playing=1.6) }}
{% else %}
{{ line(id, colour, 0.15 if door_to_door else 0.4, kerb, arrows="" if door_to_door else "often") }}
{% endif %}
{% endmacro %}
{% set grey = "#7b8490" %}
<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" styleCategories="Symbology|Labeling|Temporal" labelsEnabled="1">
{% if layer == "skipped" %}
<renderer-v2 type="singleSymbol">
  <symbols>{{ marker(0, "circle", "#ffffff", 1.6, grey) }}</symbols>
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
{{ labels("name", 9, 2.5) }}
{% elif days %}
{# Rules, so that a day can be switched off with one tick. #}
<renderer-v2 type="RuleRenderer">
  <rules key="days">
    {% for day in days %}
    {% set number = loop.index %}
    <rule key="{{ number }}" label="{{ day }}" filter="day = {{ number }}">
      {% for name, title, _ in vehicles %}
      {% set quoted = name|replace("\\", "\\\\")|replace("'", "''") %}
      <rule key="{{ number }}-{{ loop.index }}" label="{{ title }}" filter="vehicle = '{{ quoted }}'" symbol="{{ number }}-{{ loop.index }}"/>
      {% endfor %}
      <rule key="{{ number }}-other" label="Other" filter="ELSE" symbol="{{ number }}-other"/>
    </rule>
    {% endfor %}
    <rule key="other" label="No day" filter="day IS NULL" symbol="other"/>
  </rules>
  <symbols>
    {% for number in range(1, days|length + 1) %}
    {% for _, _, colour in vehicles %}
    {{ symbol_of(number ~ "-" ~ loop.index, colour) }}
    {% endfor %}
    {{ symbol_of(number ~ "-other", grey) }}
    {% endfor %}
    {{ symbol_of("other", grey) }}
  </symbols>
</renderer-v2>
{% else %}
<renderer-v2 type="categorizedSymbol" attr="vehicle">
  <categories>
    {% for name, title, _ in vehicles %}
    <category symbol="{{ loop.index0 }}" value="{{ name }}" label="{{ title }}" render="true"/>
    {% endfor %}
    {% if layer == "stops" %}
    {# A stop that a planner adds, or gives to an idle truck, must not vanish. #}
    <category symbol="other" value="" label="Other" render="true"/>
    {% endif %}
  </categories>
  <symbols>
    {% for _, _, colour in vehicles %}
    {{ symbol_of(loop.index0, colour) }}
    {% endfor %}
    {{ symbol_of("other", grey) if layer == "stops" }}
  </symbols>
</renderer-v2>
{% endif %}
{% if layer == "stops" %}
{{ labels("if(kind = 'site' OR kind IS NULL, seq, NULL)", 8, 1.2, up_to_scale=4000 if door_to_door else 50000) }}
{# A stop stays in sight once it is served; in a week, for long enough to end its shift. #}
{% if days %}
<temporal enabled="1" mode="1" startField="starts_at" fixedDuration="12" durationUnit="h"/>
{% else %}
<temporal enabled="1" mode="1" startField="starts_at" endField="ends_at" accumulate="1"/>
{% endif %}
{% elif layer not in ("skipped", "places") %}
<temporal enabled="1" mode="2" startField="starts_at" endField="ends_at"/>
{% endif %}
</qgis>
