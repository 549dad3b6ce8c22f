<?xml version="1.0" encoding="UTF-8"?>
<!--
  CAT025 1.6 without SP, whose length rasterix cannot vary.
  The extended item ends in a dummy part, or its last FX bit is not read.
  An id must be below 256, so I025/600 and I025/610 are 201 and 202.
  The designator is a number, which spares rasterix the allocation of a string.
-->
<category id="25">
  <item id="10" frn="1">
    <fixed bytes="2">
      <field name="sac" bits="8"/>
      <field name="sic" bits="8"/>
    </fixed>
  </item>
  <item id="0" frn="2">
    <fixed bytes="1">
      <field name="rtyp" bits="7"/>
      <field name="rg" bits="1"/>
    </fixed>
  </item>
  <item id="200" frn="3">
    <fixed bytes="3">
      <field name="message" bits="24"/>
    </fixed>
  </item>
  <item id="15" frn="4">
    <fixed bytes="1">
      <field name="service" bits="8"/>
    </fixed>
  </item>
  <item id="20" frn="5">
    <fixed bytes="6">
      <field name="designator" bits="48"/>
    </fixed>
  </item>
  <item id="70" frn="6">
    <fixed bytes="3">
      <field name="time" bits="24"/>
    </fixed>
  </item>
  <item id="100" frn="7">
    <extended bytes="3">
      <part index="0">
        <field name="nogo" bits="1"/>
        <field name="ops" bits="2"/>
        <field name="sstat" bits="4"/>
      </part>
      <part index="1">
        <spare bits="1"/>
        <field name="systat" bits="3"/>
        <field name="sestat" bits="3"/>
      </part>
      <part index="2">
        <spare bits="7"/>
      </part>
    </extended>
  </item>
  <item id="105" frn="8">
    <repetitive bytes="1" counter="1">
      <field name="code" bits="8"/>
    </repetitive>
  </item>
  <item id="120" frn="9">
    <repetitive bytes="3" counter="1">
      <field name="cid" bits="16"/>
      <field name="errc" bits="6"/>
      <field name="cs" bits="2"/>
    </repetitive>
  </item>
  <item id="140" frn="10">
    <repetitive bytes="6" counter="1">
      <field name="kind" bits="8"/>
      <field name="reference" bits="1"/>
      <spare bits="7"/>
      <field name="total" bits="32"/>
    </repetitive>
  </item>
  <item id="201" frn="12">
    <fixed bytes="8">
      <field name="lat" bits="32"/>
      <field name="lon" bits="32"/>
    </fixed>
  </item>
  <item id="202" frn="13">
    <fixed bytes="2">
      <field name="height" bits="16"/>
    </fixed>
  </item>
</category>
