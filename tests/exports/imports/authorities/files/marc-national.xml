<?xml version="1.0" encoding="UTF-8"?>
<!-- Fictional, in the manner of the GND. -->
<collection xmlns="http://www.loc.gov/MARC21/slim">
  <record type="Authority">
    <leader>00000nz  a2200000nc 4500</leader>
    <controlfield tag="001">1900000016</controlfield><controlfield tag="003">DE-101</controlfield>
    <datafield tag="035" ind1=" " ind2=" "><subfield code="a">(DE-101)1900000016</subfield></datafield>
    <datafield tag="035" ind1=" " ind2=" "><subfield code="a">(DE-611)KPE-17</subfield></datafield>
    <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Muster, Erna &#152;von&#156;</subfield><subfield code="d">1890-1962</subfield></datafield>
    <datafield tag="400" ind1="1" ind2=" "><subfield code="a">Beispiel, Erna</subfield><subfield code="d">1890-1962</subfield>
      <subfield code="4">nafr</subfield><subfield code="w">r</subfield><subfield code="i">Frueherer Name</subfield>
      <subfield code="9">v:Geburtsname</subfield><subfield code="9">Z:1890-1914</subfield></datafield>
    <datafield tag="400" ind1="1" ind2=" "><subfield code="a">Mond, Emil</subfield><subfield code="d">1891-1962</subfield><subfield code="9">4:pseu</subfield></datafield>
    <datafield tag="510" ind1="2" ind2=" "><subfield code="a">Musterverlag</subfield><subfield code="b">Lektorat</subfield>
      <subfield code="4">affi</subfield><subfield code="9">Z:1920-1933</subfield></datafield>
    <datafield tag="548" ind1=" " ind2=" "><subfield code="a">1912-1950</subfield><subfield code="4">datw</subfield><subfield code="9">v:laut Verlagsarchiv</subfield></datafield>
    <datafield tag="670" ind1=" " ind2=" "><subfield code="a">Lexikon</subfield><subfield code="u">https://example.org/a</subfield><subfield code="u">https://example.org/b</subfield></datafield>
    <datafield tag="913" ind1=" " ind2=" "><subfield code="S">pnd</subfield><subfield code="a">Muster, Erna</subfield></datafield>
  </record>
  <record type="Authority">
    <leader>00000dz  a2200000nc 4500</leader>
    <controlfield tag="001">1900000024</controlfield><controlfield tag="003">DE-101</controlfield>
    <datafield tag="040" ind1=" " ind2=" "><subfield code="a">DE-101</subfield></datafield>
  </record>
</collection>
