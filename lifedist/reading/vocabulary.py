"""The words of headers and statuses in the main European languages, as `plain` spells them."""

import re
import unicodedata

_LETTERS = str.maketrans({"ł": "l", "ø": "o", "æ": "ae", "đ": "d", "ı": "i"})


def plain(text: str) -> str:
    """Lower-case words with no accents or punctuation: 'Durée_deVie' becomes 'duree de vie'."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text[:200])
    spaced = re.sub(r"\b[Nn]°", "no ", spaced)  # N° numbers the units, and N counts them.
    letters = spaced.casefold()
    if not letters.isascii():
        letters = unicodedata.normalize("NFKD", letters.translate(_LETTERS))
        letters = "".join(c for c in letters if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W_]+", letters))


def _words(text: str) -> frozenset[str]:
    """Words parted by spaces. A phrase is written with hyphens."""
    return frozenset(plain(word) for word in text.split())


# Headers
TIME = _words("""time times lifetime lifetimes life lives duration ttf tbf tte futime survtime stime
    survival runtime uptime mileage odometer distance followup aval tenure zeit zeiten dauer
    lebensdauer laufzeit standzeit betriebszeit betriebsdauer ausfallzeit laufleistung temps duree
    tiempo tiempos duracion vida tempo duracao durata tijd duur levensduur looptijd czas tid
    livslangd levetid aika cas doba ido timp χρόνος время наработка срок funzionamento drifttid
    draaiuren bedrijfsuren schwingspielzahl lastspielzahl kilometerstand kilometrage
    süre ömür זמן الوقت الزمن เวลา""")
PERHAPS_TIME = _words("""t x y age value values data strength stress alter edad eta idade leeftijd
    wiek wert valeur valor valore year month week day period""")
NOT_LIFETIME = _words("""repair down downtime wait waiting cost log ln mttr ttr per rate stamp
    timestamp reparatur reparation reparacion unit id warranty expected rated design labor
    labour outage stillstand lead delay response shipping""")
STATUS = _words("""status state event events outcome result condition delta indicator fustat flag
    zustand ereignis ergebnis statut etat evenement resultat estado estatus evento resultado stato
    esito toestand stan zdarzenie tila stav статус состояние событие durum מצב الحالة สถานะ""")
STATUS_NAMES = _words("""f-s s-f f-or-s s-or-f f-c d e observed uncensored relapse relapsed pfs
    dfs rfs churn churned attrition befund vital""")
# Names and values that suggest how a life ended, without saying whether that was a failure.
ENDING_NAMES = _words("""reason removal disposition fate end ending exit termination action verdict
    grund ausbaugrund kz kennzeichen motif motivo reden""")
ENDING_WORDS = _words("""scheduled unscheduled planned unplanned preventive preventative corrective
    scrapped retired removed replaced stopped terminated end-of-test test-end testende geplant
    ungeplant vorbeugend preventif correctif preventivo correctivo preventiva correttiva aborted
    discontinued interrupted unfinished abgebrochen abbruch interrompu interrumpido interrotto""")
TICKS = frozenset("x✓✔√")
# With 0 and 1 these are used both ways round: R's data sets and Minitab against JMP and SAS.
TWO_WAY_CENSORING = _words("cens censor censoring censorship zensur zensierung censura")
# Unlike 'running' or 'working', these never just describe a time or a count.
REMOVED = _words("""removed removals withdrawn withdrawals entnommen entnahmen retires retraits
    retirados retiradas rimossi ritirati verwijderd""")
CENSORED = (
    TWO_WAY_CENSORING | REMOVED | _words("censored suspended suspension suspensions zensiert")
)
# Under these, a 1 or a yes is as often a unit that passed.
TWO_WAY_STATUS = _words("""result condition state zustand ergebnis etat resultat resultado esito
    toestand""")
# As the name of a column of 0 and 1, these may as well be covariates.
WEAK_STATUS_NAMES = _words("right good active lost relapse relapsed recurrence defect exact")
CAUSE = _words("mode cause reason type code ursache grund causa")
MODE = _words("""mode modes cause causes mechanism ursache ausfallursache ausfallart fehlerart
    schadensart causa modo oorzaak faalwijze przyczyna orsak причина""")
UNPLANNED = _words("unscheduled unplanned corrective ungeplant")
STATUS_FILLERS = _words("is has of or f s c unit code still not no in vital")
NOT_STATUS = _words("marital smoking smoker performance employment id")
COUNT = _words("""count counts freq frequency qty quantity anzahl haufigkeit menge stuck stuckzahl
    effectif effectifs quantite frequence cantidad frecuencia quantidade frequencia quantita
    frequenza aantal liczba ilosc antal maara pocet количество cnt anz cant qte stk pcs pieces
    multiplicity occurrences many""")
PERHAPS_COUNT = _words("n number num units items parts nombre numero weight weights nb nbre")
# These are worth a question when nothing else explains a column of whole numbers.
COUNT_HINTS = _words("size amount total w wt f repeats replicates")
COUNTING = COUNT | PERHAPS_COUNT | {"no"}
COUNT_FILLERS = _words("""of in no state group units items parts de der unit d di how obs cases
    observations specimens samples patients subjects devices components teile einheiten unites
    unidades piezas pezzi unita stuks""")
AT_RISK = _words("risk atrisk entering risiko risque riesgo rischio")
CLAIMS = _words("claims returns returned reklamationen retours")
WARRANTY = CLAIMS | _words("claim rma reklamation")
TESTED = AT_RISK | _words("""tested inspected examined checked test total size sample n units trials
    exposed gepruft getestet testes inspectes ensayados probados inspeccionados testati""")
SHIPPED = _words("""shipped shipments shipment ship sold sales produced production built delivered
    fleet population""")
SURVIVORS = _words("survivors surviving survived remaining reliability unreliability")
CUMULATIVE = _words("cumulative cum kumuliert kumulierte cumule cumulees acumulado acumuladas")
# Beside the ages at failure, a column so named has the age of every unit.
SO_FAR = _words("current today total latest aktuell aktuelle actuel actuelles actual")
ENTRY = _words("""entry enter entered ageentry entrytime truncation truncated trunc t0 eintritt
    eintrittsalter entree entrada ingresso intrede time0""")
FIRST_AGE = _words("""from initial-age age-initial edad-inicial eta-iniziale idade-inicial
    startalter anfangsalter beginleeftijd startleeftijd""")
EXIT = _words("exit stop tstop austritt austrittsalter sortie salida uscita saida")
LOWER = _words("""lower left low lo l lb tl xl min from untere untergrenze von inferieure inferieur
    inf inferior inferiore desde ondergrens van od tmin lwr""")
UPPER = _words("""upper right high hi r u ub tr tu xr max to obere obergrenze bis superieure
    superieur sup superior superiore hasta bovengrens tot do tmax upr""")
BOUND_FILLERS = _words(
    "bound limit end endpoint interval inspection censored grenze borne limite t"
)
PREVIOUS = _words("last previous prior letzte derniere ultima")
INSPECTION = _words("""inspection inspections inspected readout check checked inspektion prufung
    controle inspeccion inspecao ispezione inspectie""")
HISTORY = _words("prior previous prev past history hx family baseline")
FOUND = _words("found first")
ORDER = _words("before after vor nach avant apres antes despues prima dopo")
SINCE = _words("since seit depuis sinds")
RIGHT = _words("right upper rechts droite derecha destra")
TRUNCATION = _words("truncation truncated trunc")
CUTOFF = TRUNCATION | _words("cutoff cut-off")
WEIGHT = _words("weight weights")
SAMPLING = _words("sampling survey case probability")
TIME_FILLERS = _words("""to at of in age ages data values unit units hundreds thousand thousands
    million millions""")
AGE_FILLERS = _words("run use usage meter until bis zum de test state service first count number")
# Beside one of these, 'Failures' and 'Suspensions' are counts at each time.
STEPS = _words("t age day week month year period")
START = _words("""start started begin beginning tstart time1 t1 install installed installation
    commissioned commissioning purchase purchased sold shipped diagnosis enrolled startdate beginn
    anfang startdatum einbau einbaudatum inbetriebnahme debut inicio instalacion inizio
    installazione poczatek начало""")
PUT_TO_USE = _words("installed commissioned purchased sold shipped einbau inbetriebnahme")
END = _words("""end ended finish finished time2 t2 removed removal replaced returned enddate ende
    enddatum ausbau ausbaudatum ausfalldatum fin fim fine eind einde einddatum koniec slut
    конец""")
LAST_SEEN = _words("last seen contact asof cutoff today current report stichtag")
DATE = _words("""date dates datum fecha data startdate enddate startdatum enddatum einbaudatum
    ausbaudatum ausfalldatum дата""")
IDENTIFIER = _words("""id ids no nr serial sn index idx obs row rownames unit item sample specimen
    subject patient case part unnamed lfd rank seriennummer matricola matricule equipo
    unidad asset equipment machine""")
ROW_NAMES = _words("index idx obs row rownames unnamed lfd rank")
UNIT_NAMES = _words("id serial sn vin subject patient seriennummer")
NUMBERED = _words("number nummer numero tag vin pid usubjid subjid")
AGE = _words("age ageentry alter eintrittsalter edad eta idade leeftijd wiek")
NO_MEASURE = _words("id serial sn vin seriennummer cost costs price kosten preis")
COVARIATE = _words("""sex gender male female group grp treat treatment trt rx arm drug batch lot
    site plant line supplier vendor model type design smoker stage grade ag temp temperature
    voltage load dose shift operator humidity pressure torque volts degreesc
    geschlecht gruppe sexe groupe sexo grupo sesso gruppo""")
UNIT_COLUMN = _words("unit units uom time-unit einheit unite unidad unita eenheid")
PLURAL_FAILURES = _words("""failures deaths events fails ausfalle defaillances pannes fallos fallas
    falhas guasti storingen awarie отказы""")
ASIDE_SHEETS = _words("""summary settings parameters notes readme info about cover legend
    instructions pivot zusammenfassung auswertung einstellungen legende resume resumen riepilogo
    samenvatting""")
NEGATIONS = _words("""not non no un nicht kein keine pas nao niet geen nie ikke inte ej ei не
    without ohne sans sin senza sem zonder bez utan uden без""")
STOP_WORDS = _words("of in the for and are from with table data set des der von du la")

# Statuses
FAILED = PLURAL_FAILURES | _words("""failed fail failure dead death died deceased event broken broke
    breakdown fault faulty defect defective cracked fractured ruptured relapse relapsed recurrence
    uncensored observed exact interval interval-censored ausgefallen ausfall defekt kaputt tot
    gestorben verstorben bruch gebrochen ereignis defaillant defaillante defaillance panne en-panne
    casse mort morte decede decedee deces echec hs fallo falla fallado fallada fallido averia
    averiado roto muerto muerta muerte fallecido fallecida falha falhou falhado avaria morto obito
    guasto guasta rotto rottura fallito deceduto decesso gefaald uitgevallen uitval kapot storing
    overleden dood awaria uszkodzony uszkodzenie zgon zmarl trasig fel havererad dod feilet fejlet
    vika vikaantunut kuollut porucha отказ отказал умер смерть βλάβη haveri nok nio n-i-o
    out-of-order hors-service arızalı arıza תקלה כשל فشل عطل เสีย""")
RUNNING = _words("""suspended suspension suspensions susp censored censor cens cnsr right-censored
    right running run-out runout runouts alive living survived surviving survivor survivors working
    operating operational functioning functional in-service in-operation in-use active ongoing ok
    good pass passed intact unfailed withdrawn lost lost-to-follow-up zensiert suspendiert lauft
    laufend in-betrieb intakt lebt lebend lebendig uberlebt durchlaufer io i-o funktioniert censure
    censuree censures suspendu suspendue en-service en-marche en-fonctionnement fonctionne vivant
    vivante survivant censurado censurada censurados suspendido suspendida suspensiones funcionando
    funciona operativo en-servicio vivo viva suspenso suspensao em-operacao em-funcionamento
    censurato censurata sospeso sospesa sospensione sospensioni funzionante in-funzione in-servizio
    gecensureerd opgeschort werkend werkt in-bedrijf levend in-leven ocenzurowany cenzurowany
    uciety zawieszony sprawny dziala zyje censurerad censureret sensurert i-drift fungerar levande
    levende sensuroitu toimii elossa cenzorovano работает исправен жив цензурировано
    приостановка suspendierung suspendierungen zensierte en-operacion en-funcionamiento
    suspensoes censurati en-cours en-curso in-corso in-ordnung im-einsatz iscensored
    rightcensored çalışıyor פועל תקין يعمل ทำงาน""")
# A unit that is not one of these has failed. One that is 'not in service' may only be idle.
SOUND = _words("""censored working ok functioning functional alive in-ordnung intakt zensiert
    funzionante funciona funcionando werkend censure censurado censurato""")
BEFORE = _words("left left-censored linkszensiert")
STILL = _words("still noch toujours encore aun todavia ainda ancora nog right is has unit did con")
YES = _words("""yes y true t ja j wahr oui vrai si sim verdadero verdadeiro vero waar tak prawda
    sant kylla tosi ano igen da да истина ναι""")
NO = _words("""no n false nein falsch non faux nao falso nee onwaar nie falsz nej nei falskt ei
    epatosi ne nem nu нет ложь όχι""")

# Other cells
# A spreadsheet's errors, in its main languages. Unlike an empty cell, none stands for an open end.
ERRORS = frozenset(
    """#n/a #value! #div/0! #ref! #name? #num! #null! #spill! #calc! #error! #uncalculated! #nv
    #wert! #bezug! #zahl! #valeur! #nom? #nombre! #n/d #¡valor! #¡div/0! #¡ref! #¿nombre? #¡num!
    #valor! #valore! #rif! #nome? #n/b #waarde! #deel/0! #verw! #naam? #getal!""".split()  # noqa: SIM905
)
MISSING = ERRORS | frozenset(
    ["", "na", "n/a", "n.a.", "<na>", "nan", "nat", "null", "none", "nil", "k.a."]
    + ["-", "--", "–", "—", "•", ".", "*", "?", "\\n", "00.00.0000", "0000-00-00", "00/00/0000"]
)
TOTAL = _words("""total totals sum subtotal grand-total summe gesamt gesamtsumme insgesamt
    zwischensumme gesamtergebnis somme totaux suma soma totale somma totaal som razem summa totalt
    yhteensa celkem итого всего""")
AVERAGE = _words("""mean average avg median stdev deviation variance mtbf mttf mittelwert
    durchschnitt standardabweichung moyenne mediane ecart-type promedio mediana desviacion
    deviazione gemiddelde standaardafwijking srednia среднее""")
STATISTIC = AVERAGE | _words("min max minimum maximum sd std std-dev count n anzahl media")
MONTHS = [
    _words("january januar janvier enero gennaio janeiro januari jänner styczeń января"),
    _words("february februar février febrero febbraio fevereiro februari luty февраля"),
    _words("march märz mrz mars marzo março maart mrt marzec марта"),
    _words("april avril abril aprile kwiecień апреля"),
    _words("may mai mayo maggio maio mei maj мая"),
    _words("june juni juin junio giugno junho czerwiec июня"),
    _words("july juli juillet julio luglio julho lipiec июля"),
    _words("august août agosto augustus augusti sierpień августа"),
    _words("september septembre septiembre settembre setembro wrzesień сентября"),
    _words("october oktober octobre octubre ottobre outubro październik октября"),
    _words("november novembre noviembre novembro listopad ноября"),
    _words("december dezember décembre diciembre dicembre dezembro grudzień декабря"),
]


def is_missing(cell: str) -> bool:
    return cell.lower() in MISSING
