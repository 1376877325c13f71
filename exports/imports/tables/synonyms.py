"""The names that people give their columns. The labels of elements, roles and kinds are known besides."""

from cataloguing.cells.words import squeezed
from exports.imports.tables.targets import ColumnUse

_NAMES = {
    ColumnUse.KEY: "Kennung, unit id, ID, Identifikator, Konvolut-ID, Datensatz-ID, Datensatznummer, record id, "
    "legacy id, key, Schlüssel, ref id, UUID, GUID, Konvolut identifier",
    ColumnUse.PARENT: "Übergeordnet, übergeordnete Einheit, übergeordnete Kennung, übergeordnete ID, "
    "übergeordnete Signatur, übergeordnete Nr, übergeordnete Nummer, übergeordneter Datensatz, übergeordnete Ebene, "
    "Eltern, Eltern-ID, Elterneinheit, Elternelement, Elternsignatur, Elternknoten, Oberpunkt, Obereinheit, gehört zu, "
    "Teil von, parent, parent id, parent unit, parent identifier, parent key, parent reference, parent ref id, part of",
    ColumnUse.NUMBERING: "Nr, Nummer, No, number, lfd Nr, laufende Nummer, laufende Nr, lfd Nummer, Pos, Position, "
    "Gliederungsnummer, Gliederungsnr, Gliederungsziffer, Ordnungsnummer, Ordnungszahl, Systematiknummer, "
    "Systematiknr, Systemstelle, Klassifikationsnummer, Nummerierung, numbering, outline, outline number",
    ColumnUse.DEPTH: "Tiefe, depth, hierarchy, Hierarchie, Hierarchieebene, hierarchical relationship",
    ColumnUse.TIER: "Gliederung, Systematik, Klassifikation, Kategorie, Rubrik, Bereich, Abschnitt, classification, "
    "category, section, Unterkategorie",
    ColumnUse.FROM: "von, Datum von, Laufzeit von, Jahr von, von Jahr, Zeitraum von, Datierung von, Beginn, Anfang, "
    "Anfangsjahr, Anfangsdatum, Laufzeit Beginn, Laufzeit Anfang, from, date from, start, start date, begin, "
    "begin date, date start, date begin, start year",
    ColumnUse.TO: "bis, Datum bis, Laufzeit bis, Jahr bis, bis Jahr, Zeitraum bis, Datierung bis, Ende, Endjahr, "
    "Enddatum, Laufzeit Ende, to, date to, end, end date, date end, end year",
    ColumnUse.NORMAL: "Datum normiert, normiertes Datum, Normdatum, Datum ISO, ISO-Datum, ISO 8601, EDTF, Datum EDTF, "
    "Normalform, normal, normal form, date normal, normal date, normalised date, normalized date, ISO date, date ISO",
    ColumnUse.PUBLIC: "öffentlich, veröffentlichen, veröffentlicht, freigegeben, Freigabe, publish, published, public, "
    "publication status",
    ColumnUse.HIDDEN: "intern, internal, gesperrt, vertraulich, nicht öffentlich, confidential, restricted, private, "
    "privat",
    ColumnUse.PROTECTION: "Schutz für eine Kopie, protection for a copy",
    ColumnUse.STAMP: "Exportstand, export state",
    "level": "Stufe, Ebene, Verzeichnungsstufe, Verzeichnungsebene, Erschließungsstufe, Erschließungsebene, "
    "Beschreibungsebene, Stufe der Verzeichnung, Gliederungsebene, level, level of description, description level",
    "audience": "Sichtbarkeit, visibility, audience, Öffentlichkeit, Publikationsstatus",
    "shelfmark": "Signatur, Sign, Sig, Signaturen, Archivsignatur, Bestellsignatur, Bestellnummer, neue Signatur, "
    "Signatur neu, shelf mark, call number, call no, reference code, reference, ref, reference number, identifier, "
    "component unique identifier, signature, classmark",
    "title": "Titel, Haupttitel, Aktentitel, Kurztitel, title, unit title",
    "dates": "Datum, Datierung, Laufzeit, Zeitraum, Zeit, Jahr, Jahre, Daten, Zeitangabe, Entstehungszeit, "
    "Entstehungsdatum, Entstehungsjahr, Entstehungszeitraum, Briefdatum, Absendedatum, Aufnahmedatum, "
    "date sent, date, dates, year, years, date range, "
    "unit date, date expression, date created, creation date, dates of creation, period",
    "dates:Empfang": "Empfangsdatum, Eingangsdatum, Eingang, Datum des Eingangs, "
    "Datum des Empfangs, Posteingang, Ankunftsdatum, empfangen, empfangen am, "
    "erhalten am, eingegangen, eingegangen am, Präsentatum, received, received on, date received, date of receipt",
    "dates:Poststempel": "Poststempel, Poststempeldatum, Stempeldatum, postmark, postmark date",
    "extent": "Umfang, Menge, Anzahl, Blattzahl, Seitenzahl, Seiten, extent, extent and medium, quantity, pages",
    "contents": "Enthält, Enthält-Vermerk, Enthält u a, Enthält v a, Inhalt, Inhaltsangabe, Beschreibung, Regest, "
    "Zusammenfassung, Kurzbeschreibung, Form und Inhalt, contents, content, description, scope and content, "
    "scope and contents, scope content, scope, abstract, summary",
    "enclosure_notes": "Darin, Darin-Vermerk, Darin auch, Enthält auch, Beilage, Beilagen",
    "notes": "Bemerkung, Bemerkungen, Anmerkung, Anmerkungen, Anm, Notiz, Notizen, Hinweis, Hinweise, Kommentar, "
    "note, notes, general note, remarks, remark, comment, comments",
    "!notes": "Bearbeitungsvermerk, Bearbeiternotiz, Bearbeitungsnotiz, Bearbeitungshinweis, Arbeitsnotiz, "
    "archivist note, archivists note, archivists notes, processing note, processing information",
    "location": "Standort, Lagerort, Lagerung, Lagerungsort, Magazin, Magazinstandort, Regal, Aufbewahrungsort, "
    "location, storage location, physical location, shelf, shelf location",
    "actors": "Akteur, Person, Personen, Namen, Beteiligte, beteiligte Personen, Personenindex, Körperschaft, "
    "Körperschaften, actor, names, persons, people, agents, name access points",
    "actors:Verfasser": "Autor, Autoren, Urheber, Briefschreiber, author, authors, creator, creators",
    "actors:Adressat": "Empfänger, Adressaten, Briefempfänger, an, recipient, recipients, addressees",
    "actors:Korrespondenzpartner": "Korrespondent, Korrespondenten, Briefpartner, correspondents",
    "actors:Bestandsbildner": "Provenienzstelle, Aktenbildner, Registraturbildner",
    "actors:Abgebildete Person": "abgebildete Personen, Abgebildete, dargestellte Personen, persons depicted",
    "actors:Erwähnte Person": "erwähnte Personen, genannte Personen, erwähnt",
    "places": "Ort, Orte, Ortsindex, place, places, place access points",
    "places:Absendeort": "Absenderort, Schreibort, Ort Absender, Ort des Absenders, sender place, sent from",
    "places:Aufnahmeort": "Aufnahmeort",
    "places:Zielort": "Empfangsort, Empfängerort, Adressatenort, Adressat Ort, Ort Empfänger, Ort des Empfängers, "
    "addressee place, recipient place",
    "subjects": "Schlagwort, Schlagworte, Schlagwörter, Sachschlagwort, Sachbegriffe, Stichwort, Stichworte, "
    "Stichwörter, Thema, Themen, subject, subjects, keyword, keywords, topic, topics, subject access points",
    "resource_types": "Ressourcenart, Dokumentart, Dokumenttyp, Dokumentenart, Dokumententyp, Materialart, "
    "Archivalienart, Objektart, resource type, document type",
    "genres": "Gattung, genre, genres, genre access points",
    "languages": "Sprache, Sprachen, language, languages, language of material",
    "scripts": "Schrift, Schriftart, script",
    "dimensions": "Maße, Größe, Abmessungen, dimensions, size",
    "material": "Beschreibstoff",
    "condition": "Zustand, Erhaltung, Erhaltungszustand, Schäden",
    "technique": "Technik, Ausführung",
    "physical_details": "äußere Beschreibung, physische Beschreibung, physical description, physical details, "
    "physical characteristics",
    "identifiers:Frühere Signatur": "alte Signatur, Altsignatur, Altsignaturen, Signatur alt, Vorsignatur, "
    "old shelfmark, old reference, former reference",
    "identifiers:Akquisitionsnummer": "Zugangsnummer, Zugangsnr, Akzessionsnummer, Akzession",
    "identifiers:Inventarnummer": "Inventarnr, Inv-Nr, Bild-Nr, Bildnummer, Foto-Nr",
    "identifiers:Aktenzeichen": "Aktenzeichen, Az",
    "containers:Kasten": "Karton, Schachtel, Kiste, Kastennummer, Kasten-Nr, Karton-Nr, box number, box no",
    "containers:Mappe": "Mappennummer, Mappe-Nr, Mappen-Nr, folder number, folder no",
    "further_titles": "Untertitel, Originaltitel, Alternativtitel, alternate title, subtitle",
    "access": "Zugang, Zugangsbeschränkung, Zugangsbeschränkungen, Zugangsbedingungen, Zugangsbestimmungen, "
    "Benutzung, Benutzungsbeschränkung, Sperrvermerk, access, access conditions, access restrictions, restrictions, "
    "conditions governing access",
    "closure": "Sperrfrist, Schutzfrist, gesperrt bis, Sperrfrist bis, Schutzfrist bis, Schutzfristende, closed until",
    "use_conditions": "Rechte, Urheberrecht, Nutzungsbedingungen, Lizenz, copyright, rights, licence, license, "
    "use restrictions, reproduction conditions",
    "custody": "Provenienz, Bestandsgeschichte, Überlieferungsgeschichte, provenance, archival history",
    "acquisition": "Erwerb, Erwerbung, acquisition information",
    "biography": "Biografie, Biographie, biography, biographical history",
    "arrangement": "Ordnung, arrangement",
    "literature": "Bibliografie, Bibliographie, bibliography, publication note",
    "editions": "Edition, Druck in, veröffentlicht in",
    "related_material": "Verweis, Verweise, siehe auch, related materials, related units of description",
    "finding_aids": "Findmittel, finding aids",
    "digital_copies": "Digitalisat, Digitalisate, URL, Link, Weblink, Permalink, digital object uri",
}
SYNONYMS = {squeezed(name): str(target) for target, names in _NAMES.items() for name in names.split(",")}

_DAY, _MONTH, _YEAR = "Tag TT day dd", "Monat Mon MM month", "Jahr JJJJ JJ year yyyy"
_OF_START = " Datum Datums Datierung Brief Entstehungs date von ab Beginn Anfang Anfangs Start from begin"
_OF_END = "bis Ende End to until"
DATE_PARTS = {
    squeezed(name): use
    for parts, sides, use in (
        (_DAY, _OF_START, ColumnUse.DAY),
        (_MONTH, _OF_START, ColumnUse.MONTH),
        (_YEAR, _OF_START, ColumnUse.YEAR),
        (_DAY, _OF_END, ColumnUse.END_DAY),
        (_MONTH, _OF_END, ColumnUse.END_MONTH),
        (_YEAR, _OF_END, ColumnUse.END_YEAR),
    )
    for part in parts.split()
    for side in sides.split(" ")
    for date in ("", "Datum", "Laufzeit", "date")
    for name in (f"{date} {side} {part}", f"{date} {part} {side}")
}
"""`Tag`, `Monat bis`, `start year`. They count only where a table has a date in several columns."""
SURNAME = "nachnamen?|familiennamen?|zunamen?|surnames?|lastnames?|familynames?|namen?"
NAME_PARTS = {
    ColumnUse.FORENAME: "vornamen?|forenames?|firstnames?|givennames?",
    ColumnUse.LIFE: "lebensdaten|lebenszeit|lebensjahre|lifedates|lifespan",
    ColumnUse.BORN: "geburtsjahr|geburtsdatum|geboren|geb|born|birthyear|birthdate|yearofbirth|dateofbirth",
    ColumnUse.DIED: "(?:todes|sterbe)(?:jahr|datum)|gestorben|gest|died|deathyear|deathdate|yearofdeath|dateofdeath",
    ColumnUse.GND: "(?:gnd|viaf|geonames|wikidata|orcid|isni|normdaten)(?:id|nr|nummer|number|uri|url|link)?",
}
"""Patterns for what a heading has before or after a role, spelt as `squeezed` gives it."""
TITLE_LIKE = ["bezeichnung", "betreff", "uberschrift", "benennung", "gegenstand", "motiv", "name", "heading"]
STANDS_FOR_TITLE = [*TITLE_LIKE, "kurzbeschreibung", "beschreibung", "description", "inhalt", "nachname", "surname"]
"""In a table without a title, the first of these is taken for it. They are spelt as `squeezed` gives them."""
