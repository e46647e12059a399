package core

import (
	"maps"
	"strings"
	"testing"
)

// In these sheets, a bar ends a row.
func sheetText(rows string) string { return strings.ReplaceAll(rows, "|", "\n") }

func TestOtherSpellingsMeanTheSame(t *testing.T) {
	t.Parallel()
	for rows, want := range map[string]float64{
		// Links.
		"Vorgang;Dauer;Vorgänger|A;2;|B;3;A|C;1,5;A|D;1;\"B;C\"":                               6,
		"Tâche;Durée (jours);Antécédents|A;2;aucun|B;3;A|C;1;A et B":                           6,
		"Actividad,Duración,Predecesoras|A,2,—|B,3,A|C,4,A y B":                                9,
		"Atividade,Duração (dias),Predecessoras|A,2,N/A|B,3,A|C,4,A B":                         9,
		"ACTIVITY,TIME (WEEKS),IMMEDIATE PREDECESSOR(S)|A,2,--|B,3,--|C,4,\"A,B\"":             7,
		"Task,Duration,Successors|A,2,B; C|B,3,D|C,1,D|D,1,":                                   6,
		"Task,Duration,Depends on|dig hole,2,|pour base,3,1|build wall,1,2":                    6,
		"#,Task,Days,Depends On|10,dig,2,|20,pour,3,10|30,wall,1,\"10, 20\"":                   6,
		"ID,Name,Duration,Predecessors|1,a,4d,|2,b,2d,1SS+3d|3,c,1d,2FF + 2 days":              7,
		"ID,Name,Duration,Predecessors|1,a,4 days,|2,b,2 days,1FS-1 day|3,c,6 days,2SF+1 wk":   8,
		"ID,Name,Duration,Predecessors|1,a,4 days,|2,b,2 days,1FS+50%":                         8,
		"Nr.;Vorgangsname;Dauer;Vorgänger|1;a;4 Tage;|2;b;2 Tage;1AA+3 Tage|3;c;1 Tag;2EA+1 T": 7,
		"Activity ID,Activity Name,Original Duration,Predecessors|A1000,a,5,|A1010,b,3,A1000":  8,
		"WBS,Task,Duration,Predecessors|1,Base,,|1.1,dig,2,|1.2,pour,3,1.1|2,wall,1,1":         6,
		"Task,Duration,Predecessor 1,Predecessor 2|A,2,,|B,5,,|C,1,A,B":                        6,
		"Task,Duration,Predecessor,Lag|A,2,,|B,5,A,3":                                          10,
		"Task,Duration,Waits for|A,2,|B,5,A":                                                   7,
		"Task,Duration,Predecessors|\"Cut, sand\",2,|Glue,5,\"Cut, sand\"":                     7,
		// Lengths.
		"Task,Duration,After|a,1 wk,|b,2 days?,a|c,3d,b|d,4 h,c":                           10.5,
		"Task,Duration (h),After|a,1:30,|b,90 min,a|c,1 day,b":                             11,
		"Task,Duration [min],After|a,1.5 h,|b,20,a":                                        110,
		"Task,Optimistic,Most Likely,Pessimistic,After|a,1,2,9,|b,2,3,4,a":                 5,
		"Job,Machine,Setup (min),Qty,Run time per piece (min)|P,saw,10,5,2|Q,saw,5,10,1.5": 40,
		"Order,Work center,Setup time (h),Quantity,Cycle time (min)|P,saw,1,30,2":          120,
		// People and machines.
		"Task,Days,Owner|a,2,Crew A|b,3,crew a|c,4,Crew B":                            5,
		"Task,Days,Assigned To|a,2,Crew A; Crew B|b,3,Crew A|c,4,Crew B":              6,
		"Task,Days,Responsible|a,2,Crew A & Crew B|b,3,Crew A|c,4,Crew B":             6,
		"Task,Days,Resource Names|a,2,Crew A[50%]|b,3,Crew A[50%]|c,4,Crew A":         7,
		"Task,Days,Resources|a,2,Crew A (50%)|b,3,Crew A (50 %)|c,4,Crew A":           7,
		"Job,Machine,Duration|P,Saw 1 or Saw 2,4|Q,Saw 1 / Saw 2,4|R,Saw 2,1":         5,
		"Job,Eligible machines,Duration|P,\"M1, M2\",4|Q,\"M1, M2\",4|R,M2,1":         5,
		"Job,Operation,Machine,Time|P,1,M1,4|P,1,M2,6|P,2,M1,1|Q,1,M1,5|Q,1,M2,9":     7,
		"Job,Machine,Operator,Duration|P,saw,Fitter,2|Q,drill,Fitter,3":               5,
		"Task,Hours,Who|a,2,n/a|b,3,n/a|c,1,–":                                        3,
		"Auftrag;AVO;Arbeitsplatz;Zeit|P;20;M2;3|Q;10;M2;1|P;10;M1;2|Q;20;M1;4":       6,
		"Job,Step,Machine,Time|P,Op 10,M1,2|P,Op 2,M2,3|Q,Op 1,M2,2":                  5,
		"Job,Cut,Sand,Paint|P,3,2,1|Q,1,2,3":                                          7,
		"Job,Machine,Duration,Colour,Changeover|P,m,2,red,3|Q,m,2,blue,3|R,m,2,red,3": 9,
		// Summaries and totals.
		"Outline Level,Task,Duration,Predecessors|1,Base,5,|2,dig,2,|2,pour,3,2|1,wall,1,1": 6,
		"Task,Parent,Duration,After|Base,,,|dig,Base,2,|pour,Base,3,dig|wall,,1,Base":       6,
		"ID,Task,Duration,After|1,a,2,|2,b,3,1|3,c,1,2|Total,,6,3|```":                      6,
		"Task,Duration,Machine|a,2,m|b,3,m|TOTAL:,5,":                                       5,
	} {
		p, err := Read([]byte(sheetText(rows)), "")
		if err != nil {
			t.Errorf("%s: %v", rows, err)
			continue
		}
		expectShortest(t, rows, solvedWith(t, p, `{"goal": "optimal"}`), want)
	}
}

func TestDatesInEveryDress(t *testing.T) {
	for _, date := range []string{
		"2027-03-15", "2027/03/15", "15/3/2027", "3/15/27", "15.03.2027", "Mon 3/15/27", "15-Mar-27", "15 March 2027", `"March 15, 2027"`,
		`"Monday, March 15th, 2027"`, "Mo 15.03.27", "15. März 2027", "15 mars 2027", "15 de marzo de 2027", "2027-03-15 00:00:00", "3/15/2027 8:00 AM", "46461",
	} {
		if r := shortest(t, sheetText("Task,Duration,Start,After|a,3 days,"+date+",|b,3 days,,a")); r.FinishesAt != "2027-03-22T17:00" {
			t.Errorf("%s: it ends at %s", date, r.FinishesAt)
		}
	}
}

func TestAmbiguousSheetsNameTheOptionThatSettlesThem(t *testing.T) {
	text := []byte(sheetText("Task,Hours,Related,Release,Crew size|dig,4,,3/4/2027,2|fill,6,dig,,5"))
	_, err := Read(text, "")
	expectFault(t, err, 2, "option dates")
	_, err = Reading{Dates: "dmy"}.Read(text)
	expectFault(t, err, 1, `{"Related": "after"}`)
	for order, want := range map[string]string{"dmy": "2027-04-06T10:00", "mdy": "2027-03-05T10:00"} {
		p, err := Reading{Dates: order, Columns: map[string]string{"Related": "after"}}.Read(text)
		if err != nil {
			t.Fatal(err)
		}
		r := solvedWith(t, p, `{"goal": "optimal"}`)
		columns := map[string]string{"Task": "name", "Hours": "duration", "Related": "after", "Release": "release", "Crew size": "ignore"}
		if r.FinishesAt != want || !maps.Equal(r.Columns, columns) || len(r.Warnings) != 1 || !strings.Contains(r.Warnings[0], "Crew size") {
			t.Errorf("%s gave %+v", order, r)
		}
	}
}

func TestColumnsCanKeepACellWhole(t *testing.T) {
	p, err := Reading{Columns: map[string]string{"Team": "resource"}}.Read([]byte(sheetText("Task,Days,Team|a,2,R/D|b,3,R/D")))
	if err != nil {
		t.Fatal(err)
	}
	expectShortest(t, "one team", solvedWith(t, p, `{"goal": "optimal"}`), 5)
}

func TestBadDatedSheetsNameTheCauseAndTheLine(t *testing.T) {
	for row, cause := range map[string]string{
		"2,b,1 day,1,2027-02-30":     "no date that exists",
		"2,b,1 day,1,Tue 2027-03-01": "wrong weekday",
		"2,b,1 day,7,":               "no task",
		"2,b,1 day,1XS+2,":           "no task",
		"2,b,3-5 days,1,":            `not "3-5 days"`,
		"2,b,1 day,2,":               "cycle",
	} {
		_, err := Read([]byte(sheetText("ID,Task,Duration,Predecessors,Start|1,a,2 days,,2027-03-01|"+row)), "")
		expectFault(t, err, 3, cause)
	}
}
