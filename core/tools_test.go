package core

import (
	"encoding/csv"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

const sprint = `Summary,Issue key,Issue id,Status,Assignee,Created,Due date,Original estimate,Remaining Estimate,Custom field (Story point estimate),Parent,Inward issue link (Blocks),Outward issue link (Relates)
Checkout,S-1,1,To Do,,01/Feb/27 9:00 AM,,,,,,,
Basket,S-2,2,Done,A,02/Feb/27 9:00 AM,,57600,0,,1,,
Payment,S-3,3,In Progress,A,01/Mar/27 2:15 PM,02/Mar/27 12:00 AM,57600,14400,,1,S-2,S-4
Receipt,S-4,4,To Do,A,03/Feb/27 9:00 AM,,,,2,1,S-3,
Launch,S-5,5,To Do,B,03/Feb/27 9:00 AM,,1d 4h,,,,"S-1, X-9",
`

const launch = "# Launch\n\n```mermaid\n---\ntitle: Launch\n---\ngantt\n  dateFormat DD.MM.YYYY\n  excludes friday, 08.03.2027\n  %% agreed in January\n  section Build\n" +
	"  Design#58; all :done, a, 01.03.2027, 2d\n  Code :crit, 1w\n  Test :t, after a, until m\n  section Ship\n  Go :milestone, m, 16.03.2027, 0d\n  click t href \"tests.html\"\n```\nSee above.\n"

func earliest(t *testing.T, text string) *Result {
	t.Helper()
	return solvedWith(t, mustRead(t, text), `{"goal": "earliest"}`)
}

// expectDates takes a task's name, then the day and time of its start and of its end in March 2027, for each task.
func expectDates(t *testing.T, rows []Row, want ...string) {
	t.Helper()
	for ; len(want) > 0; want = want[2:] {
		row := rowOf(t, rows, want[0])
		if got := strings.ReplaceAll(row.StartsAt+" "+row.EndsAt, "2027-03-", ""); got != want[1] {
			t.Errorf("%s runs %s, not %s", row.Name, got, want[1])
		}
	}
}

func expectWarnings(t *testing.T, warnings []string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(strings.Join(warnings, "\n"), part) {
			t.Errorf("no warning has %q: %q", part, warnings)
		}
	}
}

// edited takes texts to find and to put in their place, in turn.
func edited(t *testing.T, file string, pairs ...string) string {
	t.Helper()
	text := testFile(t, "tools/"+file)
	for ; len(pairs) > 0; pairs = pairs[2:] {
		if !strings.Contains(text, pairs[0]) {
			t.Fatalf("%s has no %q", file, pairs[0])
		}
		text = strings.Replace(text, pairs[0], pairs[1], 1)
	}
	return text
}

func TestExportsOfTools(t *testing.T) {
	for _, c := range []struct {
		file, finish string
		length       float64
	}{{"ganttproject-export.csv", "2027-03-10T17:00", 8}, {"jira-export.csv", "", 36}, {"mermaid-weekends.mmd", "2027-03-16T17:00", 9}} {
		r := shortest(t, testFile(t, "tools/"+c.file))
		if expectShortest(t, c.file, r, c.length); r.FinishesAt != c.finish || len(r.Warnings) > 0 {
			t.Errorf("%s ends at %q, with %q", c.file, r.FinishesAt, r.Warnings)
		}
	}
	loaded := edited(t, "ganttproject-export.csv", "Web Link", "Assignments", "1,Crew A,,", "1,Crew A,0:50.00,", "3,Crew A,,", "3,Crew A,0:50.00,", "2,0,0,,0,3", "2,0,0,,0-SS>P1D,3")
	expectDates(t, shortest(t, loaded).Tasks, "Plumb", "02T08:00 03T17:00")
}

func TestEarliestGivesTheSavedDates(t *testing.T) {
	for _, text := range []string{testFile(t, "tools/kitchen.xml"), testFile(t, "tools/garden.gan"), testFile(t, "tools/bridge.xer"), launch} {
		if r := earliest(t, text); r.Differences == nil || len(r.Differences) > 0 {
			t.Errorf("%.40s differs in %+v", text, r.Differences)
		}
	}
	expectDates(t, earliest(t, launch).Tasks, "Design: all", "01T08:00 02T17:00", "Code", "03T08:00 11T17:00", "Go", "16T08:00 16T08:00")
	bridge := earliest(t, testFile(t, "tools/bridge.xer"))
	if expectWarnings(t, bridge.Warnings, "Concrete", "Supervise", "Crew is overloaded"); rowOf(t, bridge.Tasks, "Strip").ID != "A30" || len(bridge.Tasks) != 5 {
		t.Errorf("the rows are %+v", bridge.Tasks)
	}
}

func TestAVacationIsAnOverloadUntilThePlanIsLevelled(t *testing.T) {
	text := testFile(t, "tools/garden.gan")
	if r := earliest(t, text); !slices.ContainsFunc(r.Overloads, func(o Overload) bool { return o.StartsAt == "2027-03-10T08:00" }) {
		t.Errorf("the overloads are %+v", r.Overloads)
	}
	expectDates(t, shortest(t, text).Tasks, "Plant", "12T08:00 15T17:00")
}

func TestLagsCountTheCalendarThatPrimaveraNames(t *testing.T) {
	for setting, want := range map[string]string{"rcal_Predecessor": "10T08:00 12T16:00", "rcal_Successor": "12T08:00 15T16:00", "rcal_24Hour": "08T08:00 09T16:00"} {
		expectDates(t, earliest(t, edited(t, "bridge.xer", "rcal_Predecessor", setting)).Tasks, "Strip", want)
	}
}

func TestWhatMicrosoftProjectStates(t *testing.T) {
	const constraint, holiday = "<ConstraintType>4</ConstraintType><ConstraintDate>2027-03-09T08:00:00</ConstraintDate>", "<ToDate>2027-03-10T23:59:00</ToDate></TimePeriod><Type>1</Type>"
	const untilMay = "<ToDate>2027-05-01T00:00:00</ToDate></TimePeriod>"
	for name, c := range map[string]struct {
		edits []string
		want  string
	}{
		"finish no earlier":     {[]string{constraint, "<ConstraintType>6</ConstraintType><ConstraintDate>2027-03-17T12:00:00</ConstraintDate>"}, "12T13:00 17T12:00"},
		"must finish":           {[]string{constraint, "<ConstraintType>3</ConstraintType><ConstraintDate>2027-03-17T17:00:00</ConstraintDate>"}, "15T08:00 17T17:00"},
		"an empty date":         {[]string{"2027-03-09T08:00:00</Con", "1970-01-01T01:00:00</Con"}, "08T08:00 11T17:00"},
		"an elapsed duration":   {[]string{constraint, constraint + "<DurationFormat>40</DurationFormat>"}, "09T08:00 10T08:00"},
		"every Thursday":        {[]string{holiday, untilMay + "<Type>6</Type><DaysOfWeek>16</DaysOfWeek>"}, "09T08:00 12T17:00"},
		"each second Friday":    {[]string{holiday, untilMay + "<Type>5</Type><MonthItem>8</MonthItem><MonthPosition>1</MonthPosition>"}, "09T08:00 11T17:00"},
		"each 11 March":         {[]string{holiday, untilMay + "<Type>2</Type><Month>2</Month><MonthDay>11</MonthDay>"}, "09T08:00 12T17:00"},
		"a resource's vacation": {[]string{"7</BaseCalendarUID>", "7</BaseCalendarUID><WeekDays><WeekDay><DayType>0</DayType><DayWorking>0</DayWorking><TimePeriod><FromDate>2027-03-12T00:00:00</FromDate><ToDate>2027-03-15T23:59:00</ToDate></TimePeriod></WeekDay></WeekDays>", "03-12T17:00:00</Finish><Duration>PT24", "03-16T17:00:00</Finish><Duration>PT24"}, "09T08:00 16T17:00"},
		"progress":              {[]string{constraint, "<ActualStart>2027-03-08T08:00:00</ActualStart><RemainingDuration>PT8H0M0S</RemainingDuration>"}, "08T08:00 12T17:00"},
	} {
		t.Run(name, func(t *testing.T) {
			expectDates(t, earliest(t, edited(t, "kitchen.xml", c.edits...)).Tasks, "Cabinets", c.want)
		})
	}
	away := "<AvailabilityPeriods><AvailabilityPeriod><AvailableFrom>2027-03-15T00:00:00</AvailableFrom><AvailableTo>2049-12-31T23:59:00</AvailableTo></AvailabilityPeriod></AvailabilityPeriods></Resource>\n  </Res"
	expectDates(t, shortest(t, edited(t, "kitchen.xml", "</Resource>\n  </Res", away)).Tasks, "Wire", "15T08:00 17T17:00")
}

func TestDifferencesHaveTheirCauses(t *testing.T) {
	const saved = "<Start>2027-03-05T08:00:00</Start><Finish>2027-03-05T17:00:00</Finish>"
	for cause, replacement := range map[string]string{
		"levelling":            "<Start>2027-03-08T08:00:00</Start><Finish>2027-03-08T17:00:00</Finish><LevelingDelay>4800</LevelingDelay>",
		"manually":             "<Start>2027-03-03T08:00:00</Start><Finish>2027-03-03T17:00:00</Finish><Manual>1</Manual>",
		"split":                "<Start>2027-03-05T08:00:00</Start><Finish>2027-03-08T12:00:00</Finish>",
		"contradicts a link":   "<Start>2027-03-03T08:00:00</Start><Finish>2027-03-03T17:00:00</Finish><ConstraintType>2</ConstraintType><ConstraintDate>2027-03-03T08:00:00</ConstraintDate>",
		"as late as possible":  "<Start>2027-03-08T08:00:00</Start><Finish>2027-03-08T17:00:00</Finish><ConstraintType>1</ConstraintType>",
		"later than any link ": "<Start>2027-03-08T08:00:00</Start><Finish>2027-03-08T17:00:00</Finish>",
	} {
		r := earliest(t, edited(t, "kitchen.xml", saved, replacement))
		if expectWarnings(t, r.Warnings, cause); len(r.Differences) != 1 || r.Differences[0].ID != "4" || !strings.Contains(r.Differences[0].Cause, cause) {
			t.Errorf("for %q, the differences are %+v", cause, r.Differences)
		}
	}
	if r := earliest(t, edited(t, "kitchen.xml", "05T17:00:00</Finish><Duration>PT8H", "05T17:00:00</Finish><Duration>PT16H")); len(r.Differences) != 3 || r.Differences[1].Cause != "it follows Plaster" {
		t.Errorf("the differences are %+v", r.Differences)
	}
}

func TestUntidyFilesGetAPlanAndWarnings(t *testing.T) {
	link := func(uid int) string {
		return fmt.Sprintf("<PredecessorLink><PredecessorUID>%d</PredecessorUID></PredecessorLink>", uid)
	}
	for warning, edits := range map[string][]string{
		"(3 of 1 of Electrician)":            {"<Units>0.5<", "<Units>3<"},
		"Materials and costs":                {"Electrician</Name><Type>1", "Electrician</Name><Type>0"},
		"cycle, so one of them was left out": {"</Notes>", "</Notes>" + link(7)},
		"Strip after Prepare":                {"</Notes>", "</Notes>" + link(1)},
		"not in this file":                   {"</Notes>", "</Notes>" + link(99)},
		"resources of a summary":             {"<TaskUID>3<", "<TaskUID>1<"},
		"breaks the link":                    {"<Name>Paint</Name>", "<Name>Paint</Name><ActualStart>2027-02-22T08:00:00</ActualStart>"},
		"Due dates are missed: Plaster":      {"<Name>Plaster</Name>", "<Name>Plaster</Name><ConstraintType>7</ConstraintType><ConstraintDate>2027-03-02T17:00:00</ConstraintDate>"},
	} {
		r := shortest(t, edited(t, "kitchen.xml", edits...))
		if expectWarnings(t, r.Warnings, warning); r.Status != Optimal {
			t.Errorf("for %q, the status is %s", warning, r.Status)
		}
	}
	alike := shortest(t, edited(t, "kitchen.xml", ">Wire<", ">Strip<", ">Prepare<", ">Paint<", "<Name>Handover</Name>", "<Name>Old</Name><Active>0</Active>"))
	if names := fmt.Sprint(alike.Tasks[0].Name, alike.Tasks[1].Name, alike.Tasks[3].Name, len(alike.Tasks)); names != "Strip (2)Strip (3)Paint5" {
		t.Errorf("the tasks are %s", names)
	}
}

func TestTheSavedPlanIsAudited(t *testing.T) {
	p := mustRead(t, edited(t, "kitchen.xml", "<LinkLag>50<", "<LinkLag>100<"))
	report, err := Evaluate(t.Context(), p, nil, Options{})
	if err != nil || report.Valid || report.Forecast == nil || len(report.Overloads) != 1 || !slices.Equal(report.Overloads[0].Tasks, []string{"Paint", "Cabinets"}) {
		t.Fatalf("got %+v, %v", report, err)
	}
	if !strings.Contains(report.Violations[0].Message+report.Violations[1].Message, "Wire after Strip") || rowOf(t, report.Tasks, "Paint").Float != report.Scale {
		t.Errorf("got %+v and %+v", report.Violations, report.Tasks)
	}
	mended := repaired(t, mustRead(t, testFile(t, "tools/kitchen.xml")), nil, `[{"type": "overrun", "task": "6", "by": 1}]`, Options{Distance: "balanced"})
	expectDates(t, mended.Tasks, "Paint", "08T08:00 11T17:00", "Cabinets", "12T08:00 17T17:00")
}

func TestJiraPlansWhatIsLeft(t *testing.T) {
	r := shortest(t, sprint)
	expectDates(t, r.Tasks, "Payment", "01T08:00 01T12:00", "Receipt", "01T13:00 03T12:00", "Launch", "03T13:00 04T17:00")
	expectWarnings(t, r.Warnings, "story point: S-4", "S-5 by X-9")
	expectShortest(t, "with thousands", shortest(t, edited(t, "jira-export.csv", "28800", `"28,800"`, "57600", "57 600", " (Blocks)", "（Blocks）")), 36)
	p, err := Reading{Start: "2027-03-08"}.Read([]byte(testFile(t, "tools/jira-export.csv")))
	if err != nil || solvedWith(t, p, `{"goal": "optimal"}`).FinishesAt != "2027-03-12T12:00" {
		t.Errorf("with a start: %v", err)
	}
}

func TestMermaidByTheHour(t *testing.T) {
	r := earliest(t, "gantt\ndateFormat YYYY-MM-DD HH:mm\ninclusiveEndDates\nBoil :a, 2027-03-01 22:00, 150m\nCool :12h\nStore :after a, 2027-03-02 06:00\n")
	expectDates(t, r.Tasks, "Boil", "01T22:00 02T00:30", "Cool", "02T00:30 02T12:30", "Store", "02T00:30 03T06:00")
}

func TestDamagedFilesOfToolsAreRefusedWithThePlace(t *testing.T) {
	kitchen, bridge := testFile(t, "tools/kitchen.xml"), testFile(t, "tools/bridge.xer")
	for _, c := range []struct {
		text  string
		line  int
		cause string
	}{
		{strings.Split(kitchen, "Plaster")[0], 20, "cut short"},
		{edited(t, "kitchen.xml", "PT16H", "16 hours"), 17, "a length such as"},
		{edited(t, "kitchen.xml", "<UID>2</UID><ID>2</ID><Name>Strip", "<UID>1</UID><Name>Strip"), 17, "used twice"},
		{edited(t, "kitchen.xml", "<Project", `<!DOCTYPE Project [<!ENTITY a "aaaa">]><Project`, "Kitchen", "&a;"), 3, "entity &a;"},
		{"<Project>" + strings.Repeat("<a>", 600), 1, "500 levels"},
		{edited(t, "garden.gan", "2027-03-05", "2027-02-30"), 15, "a date such as"},
		{strings.Split(bridge, "%T\tTASKPRED")[0], 31, "cut short"},
		{edited(t, "bridge.xer", "PR_FS\t24", "PR_FS\tsoon"), 35, "lag_hr_cnt"},
		{"gantt\nA :a, after b, 1d\nB :b, after a, 1d\n", 2, "depend on themselves"},
		{"gantt\nA :a, 2027-03-01, soon\n", 2, "no duration"},
		{strings.Replace(sprint, "1d 4h", "ages", 1), 6, "number of seconds"},
		{"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\x00\x00MSProject.MPP14", 0, "Save As"},
		{"\xac\xed\x00\x05t\x00", 0, "no XML at its end"},
	} {
		_, err := Read([]byte(c.text), "")
		expectFault(t, err, c.line, c.cause)
	}
	expectShortest(t, "a .pod", shortest(t, "\xac\xed\x00\x05\x00\xff@@@@@@@@@@ProjectLibreSeparator_MSXML@@@@@@@@@@"+kitchen), makespan(shortest(t, kitchen)))
}

// forEachRealPlan gives each file of the corpus with its saved dates: an id, a name, a start, a finish and the total slack in hours.
func forEachRealPlan(t *testing.T, check func(t *testing.T, name string, p *Problem, saved [][]string)) {
	fromCorpus(t, "plans/README.md")
	paths, _ := filepath.Glob("../../shared/corpus/plans/*.[xg][mea][lrn]")
	for _, path := range paths {
		name := filepath.Base(path)
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			reader := csv.NewReader(strings.NewReader(string(fromCorpus(t, "plans/"+name[:len(name)-3]+"dates.tsv"))))
			reader.Comma, reader.LazyQuotes = '\t', true
			saved, _ := reader.ReadAll()
			check(t, name, mustRead(t, string(fromCorpus(t, "plans/"+name))), saved[1:])
		})
	}
}

func TestRealPlansAgreeWithTheirTools(t *testing.T) {
	forEachRealPlan(t, func(t *testing.T, name string, p *Problem, saved [][]string) {
		r := solvedWith(t, p, `{"goal": "earliest"}`)
		follows := !slices.Contains([]string{"msp-link-types-manual.xml", "msp-split.xml", "p6-care-home-progress.xer"}, name)
		for _, want := range saved {
			row := r.Tasks[slices.IndexFunc(r.Tasks, func(row Row) bool { return row.ID == want[0] })]
			same := strings.HasPrefix(row.StartsAt, want[2][:min(len(want[2]), 16)]) && strings.HasPrefix(row.EndsAt, want[3][:min(len(want[3]), 16)])
			if listed := slices.ContainsFunc(r.Differences, func(d Difference) bool { return d.ID == row.ID && d.Cause != "" }); same == listed || follows && !same {
				t.Errorf("%+v is saved as %q; the differences are %+v", row, want, r.Differences)
			}
			// ProjectLibre saves no slack, and Primavera's counts up to a date by which the project must finish.
			if hours, _ := strconv.ParseFloat(want[4], 64); follows && strings.HasPrefix(name, "msp") && math.Abs(8*float64(row.Float)/float64(max(r.Scale, 1))-hours) > 1e-6 {
				t.Errorf("%+v has a saved slack of %g hours", row, hours)
			}
		}
	})
}
