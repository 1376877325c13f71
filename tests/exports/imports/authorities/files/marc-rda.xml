<?xml version="1.0" encoding="UTF-8"?>
<!-- Fictional, in the manner of the Library of Congress and ArchivesSpace. -->
<record xmlns="http://www.loc.gov/MARC21/slim">
  <leader>00000cz  a2200000n  4500</leader>
  <controlfield tag="001">n0000001</controlfield><controlfield tag="003">DLC</controlfield>
  <datafield tag="010" ind1=" " ind2=" "><subfield code="a">n  00000001 </subfield></datafield>
  <datafield tag="046" ind1=" " ind2=" "><subfield code="f">18710302</subfield><subfield code="g">1950-05-01</subfield><subfield code="2">edtf</subfield></datafield>
  <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Sample, E. M.</subfield><subfield code="q">(Edith Mary),</subfield><subfield code="d">1871-1950</subfield></datafield>
  <datafield tag="370" ind1=" " ind2=" "><subfield code="a">Leeds (England)</subfield><subfield code="b">Paris (France)</subfield><subfield code="2">naf</subfield></datafield>
  <datafield tag="372" ind1=" " ind2=" "><subfield code="a">Russian literature</subfield></datafield>
  <datafield tag="373" ind1=" " ind2=" "><subfield code="a">Sample College</subfield><subfield code="s">1901</subfield><subfield code="t">1910</subfield></datafield>
  <datafield tag="374" ind1=" " ind2=" "><subfield code="a">Translators</subfield><subfield code="a">Poets</subfield><subfield code="s">1900</subfield></datafield>
  <datafield tag="500" ind1="1" ind2=" "><subfield code="w">r</subfield><subfield code="i">Spouse:</subfield><subfield code="a">Other, John,</subfield>
    <subfield code="d">1860-1940.</subfield><subfield code="1">http://example.org/other</subfield></datafield>
  <datafield tag="667" ind1=" " ind2=" "><subfield code="a">Not the same as the painter.</subfield></datafield>
  <datafield tag="678" ind1="0" ind2=" "><subfield code="a">Translator and poet.</subfield><subfield code="b">She lived in Paris from 1911.</subfield></datafield>
  <datafield tag="952" ind1=" " ind2=" "><subfield code="a">Checked against the papers</subfield></datafield>
</record>
