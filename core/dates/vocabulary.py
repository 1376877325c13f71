"""The words of date statements in German, English, French, Dutch and Italian, with some Latin.

Words stand in lower case without diacritics or full stops. An underscore joins the words of a phrase.
"""

from enum import StrEnum
from typing import NamedTuple


class TokenKind(StrEnum):
    """What a token is. The letters spell the shapes in `points`."""

    NUMBER = "n"
    YEAR = "y"
    MONTH = "m"
    ROMAN = "r"
    GAP = "x"
    YEARS = "d"
    CENTURY = "c"
    PERIOD = "p"
    FEAST = "f"
    PART = "e"
    FRACTION = "q"
    DASH = "-"
    SLASH = "/"
    COMMA = ","
    AND = "&"
    OR = "|"
    BETWEEN = "b"
    FROM = ">"
    UNTIL = "<"
    AFTER = "}"
    BEFORE = "{"
    ONWARDS = "+"
    ABOUT = "~"
    INFERRED = "i"
    UNDATED = "u"
    NO_YEAR = "j"
    FILLER = "_"
    DAY = "t"
    OPEN = "["
    CLOSE = "]"
    NO_DATE = "#"
    OTHER_ERA = "!"
    UNKNOWN = "w"


class Token(NamedTuple):
    """`extra` counts the years of `YEARS`, the days of a `FEAST` and the digits of a `YEAR`.

    It is the last month of a `PERIOD`, and 1 for an ordinal `NUMBER`. `start` and `end` are its place in the text.
    """

    kind: TokenKind
    value: int = 0
    extra: int = 0
    start: int = 0
    end: int = 0


SILENT = frozenset(
    {TokenKind.FILLER, TokenKind.DAY, TokenKind.ABOUT, TokenKind.INFERRED, TokenKind.UNDATED, TokenKind.NO_YEAR}
)
"""Known words that move no bound."""
FOREIGN = frozenset({TokenKind.UNKNOWN, TokenKind.NO_DATE})
OPENING = frozenset({TokenKind.FROM, TokenKind.AFTER, TokenKind.UNTIL, TokenKind.BEFORE})
LATEST_YEAR = 2999
LAST = -1
FROM_EASTER = 5000
"""A feast's value is MMDD, or this plus its distance in days from Easter Sunday."""

_MONTHS = (
    "januar januarius janner jaenner jenner jan jaen january janvier janv januari gennaio genn gen januarii enero",
    "februar feber febr feb february fevrier fevr fev februari febbraio febbr hornung februarii febrero",
    "marz maerz merz mrz mar maer march mars maart mrt marzo martii",
    "april apr avril avr aprile aprilis abril",
    "mai may mei maggio magg mag maj maii mayo",
    "juni jun june juin giugno giu juny junii junio",
    "juli jul july juillet juil juill luglio lug julii julio",
    "august aug aout augustus agosto ago ag augusti",
    "september sept sep septbr septb septembre settembre sett set septembris septiembre",
    "oktober okt oktbr october oct octbr octobre ottobre ott octobris octubre",
    "november nov novbr novb novembre novembris noviembre",
    "dezember dez dezbr december dec decbr decembre dicembre dic decembris diciembre",
)
_WEEKDAYS = (
    "montag mo monday mon lundi maandag lunedi",
    "dienstag di tuesday tue mardi dinsdag martedi",
    "mittwoch wednesday wed mercredi woensdag mercoledi",
    "donnerstag do thursday thu jeudi donderdag giovedi",
    "freitag fr friday fri vendredi vrijdag venerdi",
    "samstag sonnabend sa saturday sat samedi zaterdag sabato",
    "sonntag so sunday sun dimanche zondag domenica",
)
_ORDINALS = (
    "erste erstes ersten erster first premier premiere eerste primo prima",
    "zweite zweites zweiten zweiter second seconde deuxieme tweede secondo seconda",
    "dritte drittes dritten dritter troisieme derde terzo terza",
    "vierte viertes vierten vierter fourth quatrieme vierde",
)
_CENTURY_ORDINALS = (
    "funfzehntes funfzehnten fifteenth quinzieme vijftiende",
    "sechzehntes sechzehnten sixteenth seizieme zestiende",
    "siebzehntes siebzehnten seventeenth zeventiende",
    "achtzehntes achtzehnten eighteenth achttiende",
    "neunzehntes neunzehnten nineteenth negentiende",
    "zwanzigstes zwanzigsten twentieth vingtieme twintigste",
)
_DECADES = (
    "zwanziger zwanzigerjahre twenties",
    "dreissiger dreissigerjahre thirties",
    "vierziger vierzigerjahre forties",
    "funfziger funfzigerjahre fifties",
    "sechziger sechzigerjahre sixties",
    "siebziger siebzigerjahre seventies",
    "achtziger achtzigerjahre eighties",
    "neunziger neunzigerjahre nineties",
)
_ITALIAN_CENTURIES = ("trecento", "quattrocento", "cinquecento", "seicento", "settecento", "ottocento", "novecento")

_SPELLINGS: dict[Token, str] = {
    **{Token(TokenKind.MONTH, month): names for month, names in enumerate(_MONTHS, 1)},
    **{
        Token(TokenKind.NUMBER, n, 1): names
        for n, names in (*enumerate(_ORDINALS, 1), *enumerate(_CENTURY_ORDINALS, 15))
    },
    **{Token(TokenKind.YEARS, tens * 10, 10): names for tens, names in enumerate(_DECADES, 2)},
    **{Token(TokenKind.YEARS, hundreds * 100, 100): name for hundreds, name in enumerate(_ITALIAN_CENTURIES, 13)},
    Token(TokenKind.NUMBER, LAST, 1): "letzte letztes letzten letzter last dernier derniere laatste ultimo ultima",
    Token(TokenKind.CENTURY): "jahrhundert jahrhunderts jahrhunderte jh jhs jhd jhds jhdt jhdts jht jahrh century "
    "centuries cent siecle siecles s eeuw secolo secoli sec saec",
    Token(TokenKind.PART, 0): "anfang anf anfangs beginn fruh fruhe fruhes fruhen fruehes early beginning debut begin "
    "vroeg inizio inizi monatsanfang monatsbeginn",
    Token(TokenKind.PART, 1): "mitte mid middle milieu mi midden medio jahresmitte monatsmitte",
    Token(TokenKind.PART, 2): "ende spat spate spates spaten spaetes late end fin eind einde laat fine monatsende",
    Token(TokenKind.FRACTION, 2): "halfte haelfte h halbjahr hj half moitie helft meta jahreshalfte jahreshaelfte "
    "monatshalfte monatshaelfte halbj",
    Token(TokenKind.FRACTION, 3): "drittel dr tiers jahresdrittel monatsdrittel",
    Token(TokenKind.FRACTION, 4): "viertel quartal vierteljahr quarter quart trimestre kwart kwartaal quarto "
    "jahresviertel",
    Token(TokenKind.FRACTION, 10): "jahrzehnt decade decennie decennium decennio",
    Token(TokenKind.PERIOD, 3, 5): "fruhjahr fruehjahr fruhling fruehling fruhj spring printemps lente voorjaar "
    "primavera",
    Token(TokenKind.PERIOD, 6, 8): "sommer hochsommer summer ete zomer estate",
    Token(TokenKind.PERIOD, 5, 6): "fruhsommer",
    Token(TokenKind.PERIOD, 8, 9): "spatsommer",
    Token(TokenKind.PERIOD, 9, 11): "herbst autumn fall automne herfst najaar autunno",
    Token(TokenKind.PERIOD, 9, 10): "fruhherbst",
    Token(TokenKind.PERIOD, 10, 12): "spatherbst",
    Token(TokenKind.PERIOD, 12, 2): "winter hiver inverno",
    Token(TokenKind.PERIOD, 12, 1): "jahreswende jahreswechsel",
    Token(TokenKind.PERIOD, 1, 2): "jahresanfang jahresbeginn",
    Token(TokenKind.PERIOD, 11, 12): "jahresende advent",
    Token(TokenKind.PERIOD, 4, 9): "sommersemester ss sose sommerhalbjahr s_s sommer_semester summer_term "
    "summer_semester",
    Token(TokenKind.PERIOD, 10, 3): "wintersemester ws wise winterhalbjahr w_s winter_semester winter_term",
    Token(TokenKind.FEAST, 101, 1): "neujahr neujahrstag new_year new_years_day nouvel_an nieuwjaar capodanno",
    Token(TokenKind.FEAST, 106, 1): "dreikonig dreikonigstag epiphanias epiphany",
    Token(TokenKind.FEAST, 202, 1): "lichtmess maria_lichtmess",
    Token(TokenKind.FEAST, 624, 1): "johannis johanni johannistag",
    Token(TokenKind.FEAST, 815, 1): "maria_himmelfahrt mariae_himmelfahrt ferragosto",
    Token(TokenKind.FEAST, 929, 1): "michaelis michaeli michaelmas",
    Token(TokenKind.FEAST, 1031, 1): "reformationstag",
    Token(TokenKind.FEAST, 1101, 1): "allerheiligen toussaint",
    Token(TokenKind.FEAST, 1102, 1): "allerseelen",
    Token(TokenKind.FEAST, 1111, 1): "martini martinstag",
    Token(TokenKind.FEAST, 1206, 1): "nikolaustag",
    Token(TokenKind.FEAST, 1224, 1): "heiligabend heiliger_abend hl_abend weihnachtsabend christmas_eve",
    Token(TokenKind.FEAST, 1224, 3): "weihnachten weihnacht christmas xmas noel kerst kerstmis natale",
    Token(TokenKind.FEAST, 1231, 1): "silvester sylvester new_years_eve oudejaarsavond",
    Token(TokenKind.FEAST, FROM_EASTER - 48, 1): "rosenmontag",
    Token(TokenKind.FEAST, FROM_EASTER - 47, 1): "fastnacht mardi_gras",
    Token(TokenKind.FEAST, FROM_EASTER - 46, 1): "aschermittwoch ash_wednesday",
    Token(TokenKind.FEAST, FROM_EASTER - 7, 1): "palmsonntag palmarum palm_sunday",
    Token(TokenKind.FEAST, FROM_EASTER - 3, 1): "grundonnerstag",
    Token(TokenKind.FEAST, FROM_EASTER - 2, 1): "karfreitag charfreitag good_friday vendredi_saint goede_vrijdag",
    Token(TokenKind.FEAST, FROM_EASTER - 1, 1): "karsamstag ostersamstag",
    Token(TokenKind.FEAST, FROM_EASTER, 1): "ostersonntag easter_sunday",
    Token(TokenKind.FEAST, FROM_EASTER, 2): "ostern easter paques pasen pasqua",
    Token(TokenKind.FEAST, FROM_EASTER + 1, 1): "ostermontag easter_monday",
    Token(TokenKind.FEAST, FROM_EASTER + 39, 1): "himmelfahrt christi_himmelfahrt ascension hemelvaart",
    Token(TokenKind.FEAST, FROM_EASTER + 49, 1): "pfingstsonntag",
    Token(TokenKind.FEAST, FROM_EASTER + 49, 2): "pfingsten pentecost whitsun pentecote pinksteren pentecoste",
    Token(TokenKind.FEAST, FROM_EASTER + 50, 1): "pfingstmontag",
    Token(TokenKind.FEAST, FROM_EASTER + 60, 1): "fronleichnam",
    Token(TokenKind.DASH, 1): "bis to through thru till until a au jusqua jusquen jusquau tot tot_en_met al fino",
    Token(TokenKind.AND): "und u sowie and et en e ed bulk schwerpunkt uberwiegend",
    Token(TokenKind.OR): "oder o od bzw or ou",
    Token(TokenKind.BETWEEN): "zwischen zw between entre tussen tra fra",
    Token(TokenKind.FROM): "ab seit fruhestens fruehestens nicht_vor since not_before depuis des_le a_partir pas_avant "
    "from dal vanaf sinds niet_voor non_prima terminus_post_quem",
    Token(TokenKind.UNTIL): "spatestens spaetestens nicht_nach not_after up_to pas_apres niet_na uiterlijk non_dopo "
    "terminus_ante_quem",
    Token(TokenKind.AFTER): "nach after post apres na dopo",
    Token(TokenKind.BEFORE): "vor before pre ante avant voor prima_del prima_di",
    Token(TokenKind.ONWARDS): "ff heute laufend lfd fortlaufend present ongoing onwards onward heden aujourdhui oggi "
    "oder_spater und_spater u_spater or_later and_later or_after ou_apres of_later oder_danach danach open",
    Token(TokenKind.ONWARDS, -1): "oder_fruher und_fruher or_earlier and_earlier or_before ou_avant of_eerder "
    "oder_davor davor",
    Token(TokenKind.ONWARDS, 1): "f",
    Token(TokenKind.ABOUT): "um ca c circa cirka zirka etwa gegen ungefahr ungefaehr rund vermutlich vermutl verm wohl "
    "wahrscheinlich wahrsch vielleicht evtl eventuell moglicherweise mutmasslich unsicher fraglich geschatzt about "
    "around approx approximately probably possibly perhaps vers environ env omstreeks omstr rond ongeveer "
    "waarschijnlijk vermoedelijk verso intorno",
    Token(TokenKind.INFERRED): "erschlossen erschl ermittelt erm poststempel eingangsstempel inferred postmark "
    "postmarked nach_poststempel nach_dem_poststempel nach_eingangsstempel",
    Token(TokenKind.UNDATED): "o_d o_dat ohne_datum ohne_datierung ohne_angabe ohne_zeitangabe kein_datum undatiert "
    "undat nicht_datiert unbekannt k_a keine_angabe s_d sd sine_dato sine_die n_d nd no_date undated not_dated unknown "
    "sans_date non_date z_d zd zonder_datum ongedateerd senza_data non_datato",
    Token(TokenKind.NO_YEAR): "o_j oj ohne_jahr ohne_jahresangabe o_o_u_j s_a sine_anno n_y no_year z_j zj zonder_jaar",
    Token(TokenKind.FILLER): "am im in vom von den dem der des die das d zum zur jahr jahre jahren jahres anno ad a_d "
    "n_chr nach_christus ce kurz bald lt laut datum datiert dat datierung laufzeit o_o s_l einschliesslich the of on "
    "year years dated date inclusive le la l les de du annee annees van het jaar jaren il del dell della nel anni "
    "morgens vormittags mittags nachmittags abends nachts ohne_ort sic",
    Token(TokenKind.DAY): "tag monat day month",
    **{Token(TokenKind.DAY, weekday): names for weekday, names in enumerate(_WEEKDAYS, 1)},
    # The calendar is not converted, so these are reported. They are listed since `a` alone would open a range.
    Token(TokenKind.UNKNOWN): "a_st a_stils",
    Token(TokenKind.NO_DATE): "nr no nummer bl blatt fol seite bd band heft signatur sign nachl box mappe kasten",
    Token(
        TokenKind.OTHER_ERA
    ): "v_chr vor_christus vor_chr v_u_z bc b_c bce av_j avant_j a_c a_h v_ch vchr v_d_z a_chr "
    "ante_christum ante_chr before_christ vor_unserer_zeitrechnung v_christus judischer_kalender "
    "islamischer_kalender",
}

WORDS = {tuple(spelling.split("_")): token for token, spellings in _SPELLINGS.items() for spelling in spellings.split()}
LONGEST_PHRASE = max(map(len, WORDS))
