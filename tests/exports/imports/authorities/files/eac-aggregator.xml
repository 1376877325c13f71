<?xml version="1.0" encoding="UTF-8"?>
<!-- Fictional, in the manner of SNAC. -->
<eac-cpf xmlns="urn:isbn:1-931666-33-4" xmlns:xlink="http://www.w3.org/1999/xlink" xmlns:snac="http://example.org/snac">
  <control>
    <recordId>http://example.org/ark:/99166/w6muster</recordId>
    <otherRecordId localType="http://example.org/term#MergedRecord">http://example.org/ark:/99166/w6alt</otherRecordId>
    <maintenanceStatus>revised</maintenanceStatus>
    <maintenanceAgency><agencyName>Sample Cooperative</agencyName></maintenanceAgency>
    <maintenanceHistory><maintenanceEvent><eventType>revised</eventType><eventDateTime>2016-08-11T03:12:09</eventDateTime>
      <agentType>machine</agentType><agent>Parser</agent></maintenanceEvent></maintenanceHistory>
    <sources><source xlink:type="simple" xlink:href="http://example.org/source/1">
      <descriptiveNote><p>First remark on the source.</p><p>Second remark on the source.</p></descriptiveNote></source></sources>
  </control>
  <cpfDescription>
    <identity>
      <entityType>person</entityType>
      <nameEntry snac:preferenceScore="99">
        <part localType="Surname">Sample</part><part localType="Forename">E. M.</part>
        <part localType="NameExpansion">(Edith Mary)</part><part localType="Date">1871-1950</part>
        <authorizedForm>lc</authorizedForm><authorizedForm>VIAF</authorizedForm>
      </nameEntry>
      <nameEntry xml:lang="ru"><part>Сэмпл, Эдит</part><alternativeForm>VIAF</alternativeForm></nameEntry>
      <nameEntry><part>Probe, Edith</part><useDates><dateSet><date standardDate="1893">1893</date>
        <dateRange><fromDate standardDate="1901">1901</fromDate><toDate/></dateRange></dateSet></useDates></nameEntry>
    </identity>
    <description>
      <existDates><dateRange><fromDate localType="Birth" standardDate="1871-03-02">1871-03-02</fromDate>
        <toDate localType="Death" notBefore="1949" notAfter="1951">approximately 1950</toDate></dateRange>
        <descriptiveNote><p>The register gives March.</p><p>Her gravestone gives May.</p></descriptiveNote></existDates>
      <place localType="AssociatedPlace"><snac:placeEntry><placeEntry>Leeds (England)</placeEntry>
        <snac:placeEntryBestMaybeSame latitude="53.79" longitude="-1.54">Leeds</snac:placeEntryBestMaybeSame></snac:placeEntry></place>
      <occupation><term>Translators</term><dateRange><fromDate>1900</fromDate><toDate>1930</toDate></dateRange>
        <descriptiveNote><p>From the Russian.</p><p>Later from the Polish.</p></descriptiveNote></occupation>
      <localDescription localType="http://example.org/term#AssociatedSubject"><term>Women authors--Correspondence</term></localDescription>
      <biogHist><p>Translator and poet.</p><citation>From the description of Letters, 1900-1930.</citation></biogHist>
      <biogHist><biogHist><p>A biography within a biography.</p>
        <chronList><chronItem><date>1899</date><event>First book</event></chronItem></chronList></biogHist></biogHist>
    </description>
    <relations>
      <cpfRelation xlink:arcrole="http://example.org/term#correspondedWith" xlink:role="http://example.org/term#Person"
        xlink:href="http://example.org/ark:/99166/w6other"><relationEntry>Other, John, 1860-1940</relationEntry>
        <descriptiveNote><p>They met in Leeds.</p><p>They fell out in Paris.</p></descriptiveNote></cpfRelation>
      <cpfRelation xlink:arcrole="http://example.org/term#sameAs" xlink:href="http://viaf.org/viaf/1"/>
      <resourceRelation xlink:arcrole="http://example.org/term#creatorOf" xlink:href="http://example.org/papers">
        <relationEntry>Edith Sample papers, 1890-1950</relationEntry>
        <objectXMLWrap><did xmlns="urn:isbn:1-931666-22-9"><physdesc>3 boxes</physdesc></did></objectXMLWrap>
        <descriptiveNote><p>Partly closed.</p><p>A list is at hand.</p></descriptiveNote></resourceRelation>
    </relations>
  </cpfDescription>
</eac-cpf>
