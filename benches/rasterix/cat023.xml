<?xml version="1.0" encoding="UTF-8"?>
<!--
  CAT023 1.3 without RE and SP, whose length rasterix cannot vary.
  Each extended item ends in a dummy part, or its last FX bit is not read.
  A part has one octet, so I023/101 is two items on one FRN.
-->
<category id="23">
  <item id="10" frn="1">
    <fixed bytes="2">
      <field name="sac" bits="8"/>
      <field name="sic" bits="8"/>
    </fixed>
  </item>
  <item id="0" frn="2">
    <fixed bytes="1">
      <field name="report_type" bits="8"/>
    </fixed>
  </item>
  <item id="15" frn="3">
    <fixed bytes="1">
      <field name="sid" bits="4"/>
      <field name="styp" bits="4"/>
    </fixed>
  </item>
  <item id="70" frn="4">
    <fixed bytes="3">
      <field name="time" bits="24"/>
    </fixed>
  </item>
  <item id="100" frn="5">
    <extended bytes="3">
      <part index="0">
        <field name="nogo" bits="1"/>
        <field name="odp" bits="1"/>
        <field name="oxt" bits="1"/>
        <field name="msc" bits="1"/>
        <field name="tsv" bits="1"/>
        <field name="spo" bits="1"/>
        <field name="rn" bits="1"/>
      </part>
      <part index="1">
        <field name="gssp" bits="7"/>
      </part>
      <part index="2">
        <spare bits="7"/>
      </part>
    </extended>
  </item>
  <item id="101" frn="6">
    <fixed bytes="1">
      <field name="rp" bits="8"/>
    </fixed>
  </item>
  <item id="102" frn="6">
    <extended bytes="3">
      <part index="0">
        <field name="sc" bits="3"/>
        <spare bits="4"/>
      </part>
      <part index="1">
        <field name="ssrp" bits="7"/>
      </part>
      <part index="2">
        <spare bits="7"/>
      </part>
    </extended>
  </item>
  <item id="200" frn="7">
    <fixed bytes="1">
      <field name="range" bits="8"/>
    </fixed>
  </item>
  <item id="110" frn="8">
    <extended bytes="2">
      <part index="0">
        <spare bits="4"/>
        <field name="stat" bits="3"/>
      </part>
      <part index="1">
        <spare bits="7"/>
      </part>
    </extended>
  </item>
  <item id="120" frn="9">
    <repetitive bytes="6" counter="1">
      <field name="kind" bits="8"/>
      <field name="reference" bits="1"/>
      <spare bits="7"/>
      <field name="cv" bits="32"/>
    </repetitive>
  </item>
</category>
