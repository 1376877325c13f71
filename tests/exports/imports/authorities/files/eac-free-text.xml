<?xml version="1.0" encoding="UTF-8"?>
<!-- Fictional, in the manner of AtoM, and not valid. -->
<eac-cpf xmlns="urn:isbn:1-931666-33-4" xmlns:xlink="http://www.w3.org/1999/xlink">
  <control><recordId>412</recordId><maintenanceStatus>new</maintenanceStatus>
    <maintenanceAgency><agencyName>Stadtarchiv Musterstadt</agencyName></maintenanceAgency></control>
  <cpfDescription>
    <identity>
      <entityId>HRB 12</entityId>
      <entityType>corporateBody</entityType>
      <nameEntry><part>Musterverlag &amp; Söhne</part><authorizedForm>conventionDeclaration</authorizedForm></nameEntry>
      <nameEntryParallel><nameEntry xml:lang="fre"><part>Éditions Modèle</part></nameEntry>
        <nameEntry xml:lang="eng"><part>Sample Press</part></nameEntry></nameEntryParallel>
    </identity>
    <description>
      <existDates><date>gegründet vor 1850, erloschen 1933</date></existDates>
      <places><place><placeEntry>Leipzig</placeEntry></place><descriptiveNote><p>Zweigstelle in Wien.</p><p>Lager in Halle.</p></descriptiveNote></places>
      <legalStatus><term/><descriptiveNote>Offene Handelsgesellschaft</descriptiveNote></legalStatus>
      <function>Musikalienhandel<dateRange><fromDate standardDate="18600000">1860</fromDate></dateRange></function>
      <mandate><term>Privileg</term><p>Vom Rat der Stadt erteilt.</p></mandate>
      <structureOrGenealogy><p>Setzerei<lb/>Binderei</p></structureOrGenealogy>
      <biogHist><p>Erster Absatz.

Zweiter Absatz im selben Element.</p></biogHist>
    </description>
    <relations>
      <cpfRelation cpfRelationType="temporal-earlier" xlink:href="http://example.org/index.php/druckerei-muster" xlink:type="simple">
        <relationEntry>Druckerei Muster</relationEntry>
        <dateRange><fromDate standardDate="1849-00-00">1849</fromDate><toDate standardDate=""/></dateRange>
        <descriptiveNote>Durch Kauf übernommen</descriptiveNote></cpfRelation>
      <cpfRelation cpfRelationType="associative">Börsenverein Musterstadt</cpfRelation>
    </relations>
  </cpfDescription>
</eac-cpf>
