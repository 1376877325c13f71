<?xml version="1.0" encoding="UTF-8"?>
<!-- Fictional: a writer and her pen name, in version 2.0. -->
<eac xmlns="https://archivists.org/ns/eac/v2">
  <control maintenanceStatus="new"><recordId>muster-erna</recordId>
    <maintenanceAgency><agencyCode>DE-Muster</agencyCode></maintenanceAgency>
    <maintenanceHistory><maintenanceEvent maintenanceEventType="created"><agent agentType="human">Archiv</agent><eventDateTime>2024</eventDateTime></maintenanceEvent></maintenanceHistory></control>
  <multipleIdentities>
    <cpfDescription>
      <identity identityType="given"><entityType value="person"/>
        <nameEntry status="authorized"><part localType="vorname">Erna</part><part localType="nachname">Muster</part></nameEntry></identity>
      <description>
        <places><place><placeName>Linz</placeName><placeRole>Wohnort</placeRole>
          <contact><contactLine>Postfach 1</contactLine></contact></place></places>
        <existDates><dateRange><fromDate standardDate="1890">1890</fromDate><toDate status="unknown"/></dateRange></existDates>
        <biogHist><head>Leben</head><p>Lehrerin, siehe <reference href="https://example.org/erna">Lexikon</reference>.</p>
          <chronList><chronItem><date>1912</date><chronItemSet><event>Examen</event><place><placeName>Wien</placeName></place></chronItemSet>
            <chronItemSet><event>Umzug</event></chronItemSet></chronItem></chronList></biogHist>
      </description>
      <relations><relation><targetEntity targetType="corporateBody"><part>Musterverlag</part></targetEntity>
        <place><placeName>Leipzig</placeName></place><targetRole>Verlag</targetRole></relation></relations>
    </cpfDescription>
    <cpfDescription>
      <identity identityType="acquired"><entityType value="person"/>
        <nameEntry status="alternative"><part>E. M.</part></nameEntry>
        <nameEntry status="authorized"><part>Mond, Emil</part></nameEntry></identity>
      <description>
        <places><place><placeName>Linz</placeName><placeRole>Wohnort</placeRole></place></places>
        <existDates><dateRange><fromDate standardDate="1921">1921</fromDate><toDate standardDate="1933">1933</toDate></dateRange></existDates>
        <biogHist><p>Schrieb Kriminalromane.</p></biogHist>
      </description>
      <relations><relation><targetEntity targetType="corporateBody"><part>Musterverlag</part></targetEntity>
        <descriptiveNote><p>Drei Romane.</p><p>Dann Streit.</p></descriptiveNote></relation></relations>
    </cpfDescription>
  </multipleIdentities>
</eac>
