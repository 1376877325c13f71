<?xml version="1.0" encoding="UTF-8"?>
<!-- Fictional, in the manner of ArchivesSpace. -->
<eac:eac-cpf xmlns:eac="urn:isbn:1-931666-33-4" xmlns:xlink="http://www.w3.org/1999/xlink">
  <eac:control><eac:recordId>agents/families/7</eac:recordId><eac:maintenanceStatus>new</eac:maintenanceStatus>
    <eac:maintenanceAgency><eac:agencyCode>US-Sample</eac:agencyCode><eac:agencyName>Sample College</eac:agencyName></eac:maintenanceAgency></eac:control>
  <eac:cpfDescription>
    <eac:identity>
      <eac:entityId localType="loc">no0000001</eac:entityId>
      <eac:entityType>family</eac:entityType>
      <eac:nameEntryParallel>
        <eac:nameEntry xml:lang="eng" scriptCode="Latn"><eac:part localType="surname">Example</eac:part><eac:part localType="family_type">Family</eac:part>
          <eac:part localType="dates">1750-</eac:part><eac:useDates><eac:date standardDate="1750">1750</eac:date></eac:useDates><eac:preferredForm>rda</eac:preferredForm></eac:nameEntry>
        <eac:nameEntry xml:lang="ger"><eac:part localType="surname">Beispiel</eac:part></eac:nameEntry>
        <eac:useDates><eac:dateRange><eac:fromDate standardDate="1761">1761</eac:fromDate><eac:toDate standardDate="1799">1799</eac:toDate></eac:dateRange></eac:useDates>
        <eac:authorizedForm>rda</eac:authorizedForm>
      </eac:nameEntryParallel>
    </eac:identity>
    <eac:description>
      <eac:existDates localType="existence"><eac:dateSet><eac:dateRange><eac:fromDate standardDate="1750">1750</eac:fromDate>
        <eac:toDate standardDate="1912">1912</eac:toDate></eac:dateRange><eac:date>fl. 1820</eac:date></eac:dateSet></eac:existDates>
      <eac:places><eac:place><eac:placeRole>residence</eac:placeRole><eac:placeEntry vocabularySource="lcsh">Salem (Mass.)</eac:placeEntry>
        <eac:address><eac:addressLine>1 Sample Street</eac:addressLine></eac:address><eac:date standardDate="1801">1801</eac:date></eac:place></eac:places>
      <eac:languagesUsed><eac:languageUsed><eac:language languageCode="eng"/><eac:script scriptCode="Latn"/></eac:languageUsed></eac:languagesUsed>
      <eac:structureOrGenealogy><eac:outline><eac:level><eac:item>Abel Example</eac:item><eac:level><eac:item>Beth Example</eac:item></eac:level></eac:level></eac:outline></eac:structureOrGenealogy>
      <eac:biogHist><eac:abstract>Shipowners of Salem.</eac:abstract>
        <eac:p>They owned the <eac:emph render="italic">Good Hope</eac:emph>.</eac:p>
        <eac:list localType="defined:Ships"><eac:item localType="1790">Good Hope</eac:item></eac:list>
        <eac:chronList localType="Voyages"><eac:chronItem standardDate="1792"><eac:event>To Canton</eac:event></eac:chronItem>
          <eac:chronItem><eac:date>1795</eac:date><eac:event>To Batavia</eac:event><eac:event>Home again</eac:event></eac:chronItem></eac:chronList>
        <eac:citation xlink:href="http://example.org/ships" xlink:type="simple">Ships of Salem</eac:citation></eac:biogHist>
    </eac:description>
    <eac:relations>
      <eac:cpfRelation cpfRelationType="family" xlink:href="/agents/people/9" xlink:type="simple"><eac:relationEntry>Example, Abel</eac:relationEntry>
        <eac:dateSet><eac:date standardDate="1770">1770</eac:date><eac:date standardDate="1780">1780</eac:date></eac:dateSet></eac:cpfRelation>
      <eac:resourceRelation resourceRelationType="subjectOf" xlink:type="simple"><eac:relationEntry>Logbooks</eac:relationEntry>
        <eac:placeEntry>Boston</eac:placeEntry><eac:date>1790s</eac:date></eac:resourceRelation>
      <eac:functionRelation functionRelationType="performs"><eac:relationEntry>Shipping</eac:relationEntry></eac:functionRelation>
    </eac:relations>
  </eac:cpfDescription>
</eac:eac-cpf>
