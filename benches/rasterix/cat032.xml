<?xml version="1.0" encoding="UTF-8"?>
<!--
  CAT032 1.2 without RE, whose length rasterix cannot vary.
  I032/050 holds only the master track: rasterix has no list that FX bits chain.
  An id must be below 256, so I032/400 to I032/500 are 100 to 200.
  Text is a number: rasterix has no ASCII strings.
-->
<category id="32">
  <item id="10" frn="1">
    <fixed bytes="2">
      <field name="sac" bits="8"/>
      <field name="sic" bits="8"/>
    </fixed>
  </item>
  <item id="15" frn="2">
    <fixed bytes="2">
      <field name="user" bits="16"/>
    </fixed>
  </item>
  <item id="18" frn="3">
    <fixed bytes="2">
      <field name="sac" bits="8"/>
      <field name="sic" bits="8"/>
    </fixed>
  </item>
  <item id="35" frn="4">
    <fixed bytes="1">
      <field name="family" bits="4"/>
      <field name="nature" bits="4"/>
    </fixed>
  </item>
  <item id="20" frn="5">
    <fixed bytes="3">
      <field name="time" bits="24"/>
    </fixed>
  </item>
  <item id="40" frn="6">
    <fixed bytes="2">
      <field name="track" bits="16"/>
    </fixed>
  </item>
  <item id="50" frn="7">
    <fixed bytes="3">
      <field name="sui" bits="8"/>
      <field name="stn" bits="15"/>
      <spare bits="1"/>
    </fixed>
  </item>
  <item id="60" frn="8">
    <fixed bytes="2">
      <spare bits="4"/>
      <field name="mode3a" bits="12"/>
    </fixed>
  </item>
  <item id="100" frn="9">
    <fixed bytes="7">
      <field name="callsign" bits="56"/>
    </fixed>
  </item>
  <item id="110" frn="10">
    <fixed bytes="2">
      <field name="plan" bits="16"/>
    </fixed>
  </item>
  <item id="120" frn="11">
    <fixed bytes="1">
      <field name="gatoat" bits="2"/>
      <field name="fr1fr2" bits="2"/>
      <field name="sp3" bits="1"/>
      <field name="sp2" bits="1"/>
      <field name="sp1" bits="1"/>
      <spare bits="1"/>
    </fixed>
  </item>
  <item id="140" frn="12">
    <fixed bytes="4">
      <field name="departure" bits="32"/>
    </fixed>
  </item>
  <item id="150" frn="13">
    <fixed bytes="4">
      <field name="destination" bits="32"/>
    </fixed>
  </item>
  <item id="180" frn="14">
    <fixed bytes="2">
      <field name="level" bits="16"/>
    </fixed>
  </item>
  <item id="190" frn="15">
    <fixed bytes="2">
      <field name="cen" bits="8"/>
      <field name="pos" bits="8"/>
    </fixed>
  </item>
  <item id="130" frn="16">
    <fixed bytes="4">
      <field name="aircraft" bits="32"/>
    </fixed>
  </item>
  <item id="135" frn="17">
    <fixed bytes="1">
      <field name="wake" bits="8"/>
    </fixed>
  </item>
  <item id="160" frn="18">
    <repetitive bytes="2" counter="1">
      <spare bits="4"/>
      <field name="oct1" bits="3"/>
      <field name="oct2" bits="3"/>
      <field name="oct3" bits="3"/>
      <field name="oct4" bits="3"/>
    </repetitive>
  </item>
  <item id="200" frn="19">
    <compound>
      <fixed bytes="4">
        <field name="typ" bits="2"/>
        <spare bits="3"/>
        <field name="nbr" bits="27"/>
      </fixed>
      <fixed bytes="1">
        <spare bits="5"/>
        <field name="rvsm" bits="2"/>
        <field name="hpr" bits="1"/>
      </fixed>
      <fixed bytes="3">
        <field name="nu1" bits="8"/>
        <field name="nu2" bits="8"/>
        <field name="ltr" bits="8"/>
      </fixed>
      <repetitive bytes="4" counter="1">
        <field name="typ" bits="5"/>
        <field name="day" bits="2"/>
        <spare bits="4"/>
        <field name="hor" bits="5"/>
        <spare bits="2"/>
        <field name="min" bits="6"/>
        <field name="avs" bits="1"/>
        <spare bits="1"/>
        <field name="sec" bits="6"/>
      </repetitive>
      <fixed bytes="6">
        <field name="ast" bits="48"/>
      </fixed>
      <fixed bytes="1">
        <field name="emp" bits="2"/>
        <field name="avl" bits="2"/>
        <spare bits="4"/>
      </fixed>
      <fixed bytes="7">
        <field name="sid" bits="56"/>
      </fixed>
      <fixed bytes="7">
        <field name="star" bits="56"/>
      </fixed>
    </compound>
  </item>
</category>
