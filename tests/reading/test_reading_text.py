"""Files as people save them. In each text, ¶ is a line break."""

import pytest

from lifedist.errors import InputError
from lifedist.reading import examine, read, read_table

# A false alarm teaches people to pass over the true ones. Only R's 1 and 2 deserve one here.
pytestmark = [
    pytest.mark.filterwarnings("error::UserWarning"),
    pytest.mark.filterwarnings("ignore:In 'status', read '2'"),
]
USUAL = "450 1150+ 1560.5 2030+"

LAYOUTS = [
    "time,event¶450,1¶1150,0¶1560.5,1¶2030,0",
    "TIME\tEVENT¶450\t1¶1150\t0¶1560.5\t1¶2030\t0¶¶¶",
    "450,1¶1150,0¶1560.5,1¶2030,0",
    "450 F¶1150 S¶1560.5 F¶2030 S",
    "1,450,1¶2,1150,0¶3,1560.5,1¶4,2030,0",
    "P-1;450;1¶P-2;1150;0¶P-3;1560,5;1¶P-4;2030;0",
    '"","time","status"¶"1",450,2¶"2",1150,1¶"7",1560.5,2¶"9",2030,1',
    '"time" "status"¶"1" 450 1¶"2" 1150 0¶"7" 1560.5 1¶"9" 2030 0',
    "    time status¶1  450.0      1¶2 1150.0      0¶3 1560.5      1¶4 2030.0      0",
    ",time,event¶0,450.0,1.0¶1,1150.0,0.0¶2,1560.5,1.0¶3,2030.0,0.0",
    "# time event¶4.5e+02 1.0e+00¶1.15e+03 0.0e+00¶1.5605e+03 1.0e+00¶2.03e+03 0.0e+00",
    "Unit   Run time   State¶Pump A   450   failed¶Pump B   1150   in service¶"
    "Pump C   1560.5   failed¶Pump D   2030   in service",
    "| Hours | Status |¶|---|:---:|¶| 450 | F |¶| 1150 | S |¶| 1560.5 | F |¶| 2030 | S |",
    "```csv¶time,event¶450,1¶1150,0¶1560.5,1¶2030,0¶```",
    "sep=;¶time;event¶450;1¶1150;0¶1560,5;1¶2030;0",
    '"time,event"¶"450,1"¶"1150,0"¶"1560.5,1"¶"2030,0"',
    "Pumps, site 4, 2024¶¶Serial,Hours,Status,¶A1,450,F,¶¶A2,1150,S,¶A3,1560.5,F,¶A4,2030,S,¶"
    "Total,5190.5,,¶Mean,1297.6,,¶¶Source: maintenance log¶,,,",
    "Exported,2024-03-01¶Units,4¶¶id,hours,state¶1,450,F¶2,1150,S¶3,1560.5,F¶4,2030,S",
    "Units tested,4¶Hours,State¶450,F¶1150,S¶1560.5,F¶2030,S",
    "Unit,Result,¶id,time,status¶-,h,-¶a,450,1¶b,1150,0¶c,1560.5,1¶d,2030,0",
    "time,event¶-,-¶450,1¶1150,0¶1560.5,1¶2030,0",
    "time,event¶450,1¶1150,0¶time,event¶1560.5,1¶2030,0",
    "time,450,1150,1560.5,2030¶event,1,0,1,0",
    "Nr.;Laufzeit [h];Zustand¶1;450;Ausfall¶2;1.150;läuft noch¶3;1.560,5;Ausfall¶4;2.030;läuft¶"
    "Summe;5.190,5;",
    "Durée (h);État¶450;défaillant¶1\u00a0150;censuré¶1\u202f560,5;Défaillant¶2 030;suspendu",
    "Zeit;Ausfall¶450;ja¶1'150;nein¶1'560.5;ja¶2'030;nein",
    'Hours,Failed?¶450,Yes¶"1,150",No¶"1,560.50",Y¶"2,030",N',
    'time,event¶450,1¶"1150,0",0¶"1560,5",1¶2030,0',
    "Zeit Status¶450 1¶1150 0¶1560,5 1¶2030 0",
    "Zeit, h¶450¶1150+¶1560,5¶2030+",
    "Life¶450 h¶1150 h+¶1560.5 hours¶>2030 h",
    'time,event,notes¶450,1,a;b¶1150,0,seal, then bearing¶1560.5,1,"two\nlines"¶2030,0,',
    "inst,time,status,age,sex,ph.ecog¶3,450,2,74,1,1¶3,1150,1,68,1,0¶5,1560.5,2,56,2,NA¶"
    "1,2030,1,57,1,1",
    "Age (years),Survival (months),Dead,Marital status¶61,450,1,m¶50,1150,0,s¶47,1560.5,1,m¶"
    "70,2030,0,m",
    "Asset,Operating hours,Repair time (h),Failure mode,Status¶7,450,3,wear,F¶9,1150,,,S¶"
    "3,1560.5,4,crack,F¶5,2030,,,S",
    "time,failed,censored¶450,1,0¶1150,0,1¶1560.5,1,0¶2030,0,1",
    "USUBJID,AVAL,CNSR¶a,450,0¶b,1150,1¶c,1560.5,0¶d,2030,1",
    'time,"Status (0=failed, 1=suspended)"¶450,0¶1150,1¶1560.5,0¶2030,1',
    "time,censor (1=censored)¶450,0¶1150,1¶1560.5,0¶2030,1",
    "State F or S,Time to F or S (Hr),Subset ID 1¶F,450,¶S,1150,¶F,1560.5,¶S,2030,",
    "Unit,Failure time,Suspension time¶a,450,¶b,,1150¶c,1560.5,¶d,,2030",
    "Unit,Hours at failure,Hours still running¶a,450,¶b,,1150¶c,1560.5,¶d,,2030",
    ",0,1¶0,450,1¶1,1150,0¶2,1560.5,1¶3,2030,0",
    "VAR00001;VAR00002¶450,00;1,00¶1150,00;,00¶1560,50;1,00¶2030,00;,00",
    "time,died¶450,1.00¶1150,.00¶1560.5,1.00¶2030,.00",
    "hours,failed;;¶450,1;;¶1150,0;;¶1560.5,1;;¶2030,0;;",
    "Teil;Lastwechsel;Durchläufer¶1;450;¶2;1150;x¶3;1560,5;¶4;2030;X",
    "id,time,event¶1,450,1¶2,1150,0¶3,1560.5,1¶4,2030,0¶Average life,1297.6,¶B10,300,",
]
LISTS = [
    "450, 1150+, 1560.5, 2030+.",
    "450 1150* 1560.5 2030*",
    "450,1150+,1560.5,2030+",
    "450¶1150+¶1560.5¶2030 +",
    "450; 1150+; 1560,5; 2030+",
    "450, 1,150+, 1,560.5 and 2,030+.",
    "450, 1150+,¶1560.5, 2030+",
    "450, 1150+, 1560.5¶2030+",
    "The failure times, in hours, are: 450, 1150+, 1560.5, 2030+.",
    "Table 2. Lives of 4 pumps¶450 1150+ 1560.5 2030+",
    "[1]  450.0  1150.0+¶[3] 1560.5  2030.0+",
    "[450, 1150+, 1560.5, 2030+]",
    "450 & 1150+ & 1560.5 & 2030+ \\\\",
    "450 F, 1150 S, 1560.5 F, 2030 S",
    "time <- c(450, 1150,¶  1560.5, 2030)¶status = c(1, 0, 1, 0)",
    'data.frame(hours = c(450, 1150, 1560.5, 2030), state = c("F", "S", "F", "S"))',
]
STATUSES = [
    ("status", "2", "1"),
    ("event", "TRUE", "FALSE"),
    ("event", "T", "F"),
    ("censored", "0", "1"),
    ("Censored?", "no", "yes"),
    ("is_censored", "F", "T"),
    ("right censored", "False", "True"),
    ("not censored", "1", "0"),
    ("alive", "0", "1"),
    ("no failure", "0", "1"),
    ("failure-free", "no", "yes"),
    ("OS_status", "1:DECEASED", "0:LIVING"),
    ("Still running", "N", "Y"),
    ("zensiert", "FALSCH", "WAHR"),
    ("censurado", "no", "sí"),
    ("falhou", "S", "N"),
    ("panne", "oui", "non"),
    ("censored", "failed", "censored"),
    ("Censor", "F", "C"),
    ("outcome", "Dead", "Alive"),
    ("vital", "D", "A"),
    ("result", "Failed.", "not failed"),
    ("remark", "broken", "run-out"),
    ("stato", "guasto", "sospeso"),
    ("estado", "falla", "suspensión"),
    ("toestand", "defect", "in bedrijf"),
    ("stan", "uszkodzony", "działa"),
    ("статус", "отказ", "работает"),
    ("Ohne Ausfall", "0", "1"),
    ("Sans défaillance", "non", "oui"),
    ("Still in use", "0", "1"),
    ("Status: in service", "no", "yes"),
    ("Failed (0=yes)", "0", "1"),
    ("Event (0 - death, 1 - censored)", "0", "1"),
    ("Status [0 Ausfall / 1 Durchläufer]", "0", "1"),
    ("Status (failed=0 running=1)", "0", "1"),
    ("Befund", "n.i.O.", "i.O."),
    ("stato", "non funzionante", "funzionante"),
    ("estado", "con falla", "sin falla"),
]
OTHER_FORMS = [
    ("x <- c(1.5, 2, 3e2)", "1.5 2 300"),
    ("np.array([1.5, 2., 3.])", "1.5 2 3"),
    ("100,200,300", "100 200 300"),
    ("10, 20,30, 40", "10 20 30 40"),
    ("1,5 2,25 3", "1.5 2.25 3"),
    ("1.866 2.385 3.443", "1.866 2.385 3.443"),
    ("5 3 8 9¶2 7 4 6¶11 12", "5 3 8 9 2 7 4 6 11 12"),
    ("Lives of four fans¶3 4 5 6¶7 8 9 10", "3 4 5 6 7 8 9 10"),
    ("5\t3\t8\t9\t7¶6\t7\t4\t6\t8", "5 3 8 9 7 6 7 4 6 8"),
    ("Zeit¶1,5¶2,25¶3,0", "1.5 2.25 3"),
    ("0,5¶2,25¶3,05", "0.5 2.25 3.05"),
    ("Zeit;Status¶1,234;1¶2,875;0", "1.234 2.875+"),
    ("Zeit;Last¶1,234;0,5¶2;0,7", "1.234 2"),
    ('time,event¶450,1¶"1,150",0', "450 1150+"),
    ("hours¶950¶1 250¶12 000", "950 1250 12000"),
    ("time¶1¶2¶3¶4", "1 2 3 4"),
    ("1¶2¶3¶4", "1 2 3 4"),
    ("id,strength¶101,3.7¶102,2.9", "3.7 2.9"),
    ("run,life¶1:30:00,1:30:00¶x,26:15", "1.5 26.25"),
    ("time,unit¶2,days¶12,h¶3,days", "2 0.5 3"),
    ("time,sex,weight¶5,F,70¶7,F,82¶9,M,70", "5 7 9"),
    ("time,white blood count¶5,2300¶7,750", "5 7"),
    ("Stress,Cycle count¶300,5000¶250,70000", "5000 70000"),
    ("Failures,Suspensions¶5,6¶7,9¶8,", "5 6+ 7 9+ 8"),
    ("Failure time¶5¶7", "5 7"),
    ("time,failures,suspensions¶5,2,0¶7,1,3¶9,,4", "5x2 7 7+x3 9+x4"),
    ("time,deaths¶5,2¶7,1", "5x2 7"),
    ("Hours,Status,Qty¶5,F,2¶9,S,30", "5x2 9+x30"),
    ("time,n¶5,2¶7,2¶9,1", "5x2 7x2 9"),
    ("n,time¶1,5¶2,7¶3,9", "5 7 9"),
    ("left,right¶NA,5¶5,8¶6,6¶8,Inf", "0..5 5..8 6 8+"),
    ("From (h),To (h),Number failed¶0,5,2¶5,8,3¶8,,9", "0..5x2 5..8x3 8+x9"),
    ("Start,End,Frequency¶*,5,2¶5,8,3¶8,*,9", "0..5x2 5..8x3 8+x9"),
    ("Hours,Count¶<5,2¶5-8,3¶>8,9", "0..5x2 5..8x3 8+x9"),
    (
        "Number in State,Last Inspected,State F or S,State End Time¶2,0,F,5¶3,5,F,8¶9,8,S,8",
        "0..5x2 5..8x3 8+x9",
    ),
    ("Last good inspection,First failed inspection¶1,2¶3,5¶4,", "1..2 3..5 4+"),
    ("Inspection,Failures,Suspensions¶10,3,0¶20,5,7", "0..10x3 10..20x5 20+x7"),
    ("Interval start,Interval end,Failures¶0,10,3¶10,20,5¶20,,7", "0..10x3 10..20x5 20+x7"),
    ("days,fail¶186,5¶606,0¶902,12", "186x5 902x12"),
    ("Failures: 5, 7, 8¶Suspensions: 6, 9", "5 6+ 7 9+ 8"),
    ("failures = [5, 7, 8]¶right_censored = [6, 9]", "5 6+ 7 9+ 8"),
    ("980; 1 250; 12 400", "980 1250 12400"),
    ("100, 120 130, 140", "100 120 130 140"),
    ("Zeit;Status¶450;1¶980;1¶1.150;0", "450 980 1150+"),
    ("12,5¶30,2¶41,0¶7,7¶8,1", "12.5 30.2 41 7.7 8.1"),
    ("Heures;État;Nombre d'unités¶5;F;2¶9;S;30", "5x2 9+x30"),
    ("De;À;Effectif¶0;5;2¶5;;9", "0..5x2 5+x9"),
    ("N°;Heures¶101;5¶107;7", "5 7"),
    ("Equipo;Ore¶101;5¶107;7", "5 7"),
    ("Week,Units failed,Units suspended¶1,2,1¶2,5,3¶3,1,0", "1x2 1+ 2x5 2+x3 3"),
    ("Sold,Failed on,Model year¶2024-01-01,2024-01-03,2023", "2"),
    ("uptime,OS¶5,Linux¶7,Windows", "5 7"),
    ("OS,OS.time¶1,5¶0,7", "5 7+"),
    ("time,Stage 0 failure¶5,1¶7,0", "5 7+"),
    ("Unit age,Failed,Load¶5,1,30¶7,0,20", "5 7+"),
    ("t_lower,t_upper¶1,5¶5,", "1..5 5+"),
    ("time,material¶5,steel¶7,brass", "5 7"),
    ("start,end,status¶2024-01-01,2024-01-03,F¶2024-01-01,2024-01-05,S", "2 4+"),
    ("12 15 18¶22 30", "12 15 18 22 30"),
    ("12 + , 15, 18 +", "12+ 15 18+"),
    ("Start,End¶Jan 2021,Mar 2021¶2021-02,2021-03", "59 28"),
    ("time,left censored¶5,1¶7,0", "0..5 7"),
    ("Time,Status¶5,1 - Failed¶7,0 - Suspended", "5 7+"),
    ("Failure time,Status,Suspension time¶5,F,¶,S,7", "5 7+"),
    ("time,type¶5,left¶6,exact¶8,right", "0..5 6 8+"),
    ("start,stop,event¶0,5,1¶2,8,0", "5 2>8+"),
    ("Age at entry,Age at exit,Died¶60,75,1¶62,80,0", "60>75 62>80+"),
    ("obs,death,ageentry,age,time¶1,1,60,75,15¶2,0,62,80,18", "60>75 62>80+"),
]
DATES = [
    ("2024-01-31", "2024-02-10", "2024-03-01", "2024-02-15"),
    ("31/01/2024", "10/02/2024", "01/03/2024", "15/02/2024"),
    ("1/31/24", "2/10/24", "3/1/24", "2/15/24"),
    ("31.01.2024", "10.02.2024", "1.3.2024", "15.02.2024"),
    ("31-Jan-24", "10-Feb-24", "01-Mar-24", "15FEB2024"),
    ("January 31st, 2024", "Feb 10, 2024", "Friday, March 1, 2024", "Feb. 15, 2024"),
    ("31 janvier 2024", "10 de febrero de 2024", "1. März 2024", "15 févr. 2024"),
    ("2024/01/31 6:00 PM", "2024-02-10T18:00:00Z", "2024-03-01 18:00", "2024-02-15T19:00+01:00"),
    ("20240131", "20240210", "20240301", "20240215"),
    ("45322", "45332", "45352", "45337"),
]
QUESTIONS = [
    ("time¶1,234¶2,500¶950", "'1,234'", {"decimal": "point"}, "1234 2500 950"),
    ("Zeit;Status¶950;1¶1.234;0", "'1.234'", {"decimal": "comma"}, "950 1234+"),
    ("Zeit¶1.200¶3.400", "'1.200'", {"decimal": "."}, "1.2 3.4"),
    ("10,5¶20,3¶30,4", "one number", {"separator": "none"}, "10.5 20.3 30.4"),
    ("10 20¶20 30¶30 50", "no header", {"lower": 1, "upper": 2}, "10..20 20..30 30..50"),
    ("start,end¶03/04/2024,05/04/2024", "03/04/2024", {"dates": "day-first"}, "2"),
    ("time,cens¶5,1¶7,0", "Programs differ", {"failed": 1}, "5 7+"),
    ("time,status¶5,1¶7,0¶8,2", "mean failed", {"failed": "1,2"}, "5 7+ 8"),
    (
        "time,status¶5,F¶7,S¶8,scrapped",
        "'scrapped'",
        {"status": {"Scrapped": "running"}},
        "5 7+ 8+",
    ),
    ("time,status¶5,x¶7,", "'x'", {"failed": "x"}, "5 7+"),
    ("time,leak¶5,1¶7,0", "'leak'", {"event": "leak"}, "5 7+"),
    ("time,Remarks¶5,¶7,still running", "'Remarks'", {"event": False}, "5 7"),
    ("hours,km¶5,80¶7,95", "'hours' or 'km'", {"time": "KM"}, "80 95"),
    ("A,B¶5,80¶7,95", "'A' or 'B'", {"layout": "list"}, "5 80 7 95"),
    ("start,end,status¶10,15,F¶20,27,S", "'start' and 'end'", {"ends": "duration"}, "5 7+"),
    ("Hours,Failure date¶5,2024-01-02¶7,", "'Failure date'", {"event": 2}, "5 7+"),
    ("Install year,Failure year¶2011,2019¶2014,2016", "What are", {"ends": "duration"}, "8 2"),
    ("Time,Hours¶08:30,5¶09:15,7", "'Time' or 'Hours'", {"time": "Hours"}, "5 7"),
    ("Hours,Number of pumps¶5,2¶7,30", "how many units", {"count": 2}, "5x2 7x30"),
    ("from,to,pumps¶0,5,2¶5,8,3¶8,,9", "how many units", {"count": 3}, "0..5x2 5..8x3 8+x9"),
    ("Hours,Position¶5,F¶7,R", "'Position'", {"event": "none"}, "5 7"),
    ("Hours,Failure type¶5,1¶7,2", "'Failure type'", {"event": "none"}, "5 7"),
    (
        "Hours,Type¶5,corrective¶7,preventive",
        "'Type'",
        {"event": 2, "failed": "corrective"},
        "5 7+",
    ),
    ("Hours,Fate¶5,eaten¶7,escaped", "'Fate'", {"event": 2, "failed": "eaten"}, "5 7+"),
    ("Hours,Mark¶5,¶7,*", "'Mark'", {"event": 2, "running": "*"}, "5 7+"),
    ("Initial age,Time,Event¶0,5,1¶2,8,0", "'Initial age'", {"ends": "entry"}, "5 2>8+"),
    ("Start load,Time¶30,5¶20,8", "'Time' is the life by itself", {"time": "Time"}, "5 8"),
    ("time¶4¶9¶6¶13¶¶8", "Row 7 is the mean", {"totals": "yes"}, "4 9 6 13"),
    ("1 2 3 4¶50 70 80 95", "no header", {"header": 1, "layout": "list"}, "50 70 80 95"),
    ("n,Hours¶2,5¶2,7", "how many units", {"count": "none"}, "5 7"),
    ("time,delta,relapse¶5,1,0¶7,0,1", "'delta' or 'relapse'", {"event": "delta"}, "5 7+"),
    ("time,number,size¶5,1,3¶7,2,4¶8,1,4", "how many units", {"count": "none"}, "5 7 8"),
    ("t\tevent¶98.125\t1¶120\t1¶340\t0", "'98.125'", {"decimal": "point"}, "98.125 120 340+"),
    ("time¶0¶4¶6", "zero in row 2", {"zeros": "interval"}, "0..1 4 6"),
    ("time¶0¶4.3¶6", "zero in row 2", {"zeros": "half"}, "0.05 4.3 6"),
    ("time,event¶4,1¶0,0¶6,1", "zero in row 3", {"zeros": "drop"}, "4 6"),
    ("id,time¶1,5¶2,7¶3,9¶,21", "Row 5 is the sum", {"totals": "yes"}, "5 7 9"),
    ("time¶5¶3¶8¶9¶2¶27", "Row 7 is the sum", {"totals": True}, "5 3 8 9 2"),
]
UNUSABLE = [
    ("time¶5¶abc¶7¶-2", [3, 5], "Row 3: 'abc' in 'time' is not a number"),
    ("time¶abc¶5¶7", [2], "Row 2"),
    ("time¶5¶7¶abc", [4], "Row 4"),
    ("time¶5¶7¶about nine hours", [4], "Row 4"),
    ("5¶abc¶7¶9", [2], "Row 2"),
    ("n/a¶5¶7", [1], "Row 1"),
    ("5, abc, 7, 9", [2], "Item 2"),
    ("12x,F¶5,F¶7,S¶9,F", [1], "'12x'"),
    ("time,event¶#DIV/0!,1¶5,1¶7,0", [2], "is a formula that gave no value"),
    ("lower;upper¶1;2¶2;#NV¶3;?¶4;", [3, 4], "'#NV' in 'upper' is a formula"),
    ("Failures,Suspensions¶5,6¶#N/A,9¶8,", [3], "'#N/A' in 'Failures'"),
    ("450¶460s¶1150¶1560", [2], "may be seconds or a suspension"),
    ("id,time¶P1,5¶P2,7¶P3,9¶Average,7¶Spread,2", [5], "marks a total"),
    ("time,event¶5,1¶,0¶inf,1¶7,0¶8,", [3, 4, 6], "Row 3: the cell in 'time' is missing"),
    ("time,event¶5,1¶1,234,0¶7,0¶9,1", [3], "more or fewer cells"),
    ("time,event¶5+,1¶7,0¶9,1", [2], "disagrees with the status"),
    ("time,count¶5,1.5¶7,2¶9,3", [2], "whole number"),
    ("entry,time¶6,5¶1,7¶7,7¶0,3", [2, 4], "entry"),
    ("lower,upper¶8,5¶1,7¶NA,NA", [2, 4], "before the lower end"),
    ("id,time¶a,5¶b,7¶Subtotal,12¶c,9", [4], "marks a total"),
    ("life¶5 h¶7 cycles¶9 h", [3], "is not in hours"),
    (
        "start,end¶2024-01-05,2024-01-02¶2024-01-05,2024-02-30¶2024-01-05,2024-02-03",
        [2, 3],
        "before",
    ),
]


def text(lines):
    return lines.replace("¶", "\n").encode()


@pytest.mark.parametrize("lines", LAYOUTS + LISTS)
def test_one_sample_however_it_is_saved(lines, spelt):
    assert spelt(read(text(lines))) == USUAL


@pytest.mark.parametrize(("name", "failed", "running"), STATUSES)
def test_ways_of_marking_status(name, failed, running, spelt):
    assert spelt(read(f"time;{name}\n5;{failed}\n7;{running}\n8;{failed}")) == "5 7+ 8"


@pytest.mark.parametrize(("lines", "expected"), OTHER_FORMS)
def test_other_forms_of_data(lines, expected, spelt):
    assert spelt(read(text(lines))) == expected


@pytest.mark.parametrize("dates", DATES, ids=lambda dates: dates[0])
def test_dates_with_an_empty_end_still_running(dates, spelt):
    first, second, third, fourth = dates
    lines = f"Install date;Failure date¶{first};{second}¶{first};{third}¶{fourth};"
    with pytest.warns(UserWarning, match="still running on 2024-03-01, the latest date"):
        sample = read(text(lines))
    assert (spelt(sample), sample.unit) == ("10 30 15+", "days")


@pytest.mark.parametrize("end", ["00.00.0000", "31.12.2099", "31.12.9999", "en cours"])
def test_what_databases_write_for_an_end_yet_to_come(end, spelt):
    lines = f"start;end¶01.01.2024;11.01.2024¶21.01.2024;{end}"
    assert spelt(read(text(lines), until="2024-01-31")) == "10 10+"


def test_a_reason_for_removal_that_is_not_used_is_pointed_out():
    lines = "start,end,Reason¶2024-01-01,2024-01-11,wear¶2024-01-01,2024-01-21,upgrade¶2024-01-05,,"
    with pytest.warns(UserWarning, match="whatever 'Reason' says"):
        read(text(lines), until="2024-01-31")


def test_an_upper_end_of_all_nines_is_pointed_out():
    with pytest.warns(UserWarning, match="If it stands for still running"):
        read(text("lower,upper¶1,2¶2,9999¶3,5"))


def test_the_date_until_which_units_have_run(spelt):
    rows = "installed,failed¶2024-01-01,2024-01-11¶2024-01-21,running"
    assert spelt(read(text(rows), until="2024-01-31")) == "10 10+"
    assert spelt(read(text("Fleet as of 2024-02-01¶" + rows))) == "10 11+"
    seen = "start,end,last seen¶2024-01-01,2024-01-11,¶2024-01-21,,2024-01-25"
    assert spelt(read(text(seen))) == "10 4+"


@pytest.mark.parametrize(("lines", "cause", "answer", "expected"), QUESTIONS)
def test_what_is_ambiguous_is_asked(lines, cause, answer, expected, spelt):
    assert examine(text(lines)).question
    with pytest.raises(InputError, match=cause):
        read(text(lines))
    assert spelt(read(text(lines), **answer)) == expected


@pytest.mark.parametrize(("lines", "rows", "message"), UNUSABLE)
def test_unusable_rows_are_named_and_dropped_only_on_request(lines, rows, message):
    assert examine(text(lines)).unusable["row"].tolist() == rows
    with pytest.raises(InputError, match=message):
        read(text(lines))
    assert "Left out" in read_table(text(lines), drop_unusable=True).assumptions[-1]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"time,event\n", "empty"),
        (b"name\nfoo\nbar", "no lifetimes"),
        (b"%PDF-1.4 1 0 obj", "not a table"),
        (b"PK\x03\x04 1 2 3", "damaged"),
        (b'id,time\n"a,5\nb,7\nc",9\nd,4', "Row 2 has a quote"),
        (b"x <- c(1, 2) / 100", "computes"),
        ("no-such-file.csv", "no file"),
    ],
)
def test_what_cannot_be_read_says_why(content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


@pytest.mark.parametrize(
    ("encoding", "header", "failed", "running"),
    [
        (encoding, "Durée;État", "défaillant", "censuré")
        for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252", "mac_roman", "cp850")
    ]
    + [("cp1250", "Czas;Stan", "awaria", "działa"), ("cp1251", "Время;Статус", "отказ", "жив")],
)
def test_encodings(encoding, header, failed, running, spelt):
    content = f"{header}\r\n5,5;{failed}\r\n7;{running}\r\n".encode(encoding)
    assert spelt(read(content)) == "5.5 7+"


@pytest.mark.parametrize(
    ("header", "unit"),
    [
        ("Time (h)", "hours"),
        ("Hours", "hours"),
        ("time_days", "days"),
        ("Stress [MPa]", "MPa"),
        ("Thousands of cycles", "thousand cycles"),
        ("Life (1000 h)", "1000 h"),
        ("Time¶[min]", "minutes"),
        ("time", ""),
    ],
)
def test_the_unit_comes_from_the_header(header, unit):
    assert read(text(header + "¶5¶7")).unit == unit


def test_the_account_of_a_reading():
    reading = read_table(
        text("Hours,Status,Load,Site¶5,F,1.5,=1+1¶x,F,2,b¶7,S,,c"), drop_unusable=1
    )
    assert reading.summary == "2 units, 1 failed; time from 'Hours', status from 'Status'"
    assert reading.data.covariates["Site"].tolist() == ["=1+1", "c"]
    assert reading.data.covariates["Load"].fillna(0).tolist() == [1.5, 0]


def test_a_cell_can_be_corrected_without_changing_the_file(spelt):
    content = text("time,event¶5,1¶7O,0¶9,1")
    (position,) = examine(content).unusable.index
    assert spelt(read(content, corrections={(position, "time"): "70"})) == "5 70+ 9"


def test_messages_spell_options_for_their_reader():
    with pytest.raises(InputError, match="--decimal point"):
        read_table(text("time¶1,234¶950"), spelling="flags")
    with pytest.raises(InputError, match="Did you mean 'hours'"):
        read(text("hours¶1¶2"), time="huors")
    with pytest.raises(InputError, match="Did you mean 'event'"):
        read(text("hours¶1¶2"), events="x")


def test_a_number_in_the_title_does_not_make_the_space_the_separator(spelt):
    table = b"Lives, 2024\n\nSerial\tHours\tStatus\nP1\t1\t0\nP2\t1 000\t1\n"
    assert spelt(read(table)) == "1+ 1000"


@pytest.mark.parametrize("mark", ",.")
@pytest.mark.parametrize("gap", " '\u00a0")
@pytest.mark.parametrize("separator", ",;\t")
def test_a_mark_after_a_gap_between_thousands_is_the_decimal_one(mark, gap, separator):
    times = f"5{gap}000{mark}000", f"12{gap}345{mark}678", f"12{mark}500"
    rows = [f'"{time}"{separator}1' for time in times]
    sample = read("\n".join([f"Hours{separator}Status", *rows]).encode())
    assert sample.time.tolist() == [5000, 12345.678, 12.5]
