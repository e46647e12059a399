package main

import (
	"encoding/json"
	"fmt"
	"reflect"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/leeway-solver/leeway/core"
)

// common holds the flags of every command that reads a problem.
type common struct {
	reading
	asJSON bool
	// export is the format in which to print the solution alone, and person whose tasks go into a calendar.
	export, person string
	workers        int
	// given has the options by their names in the API, to be checked by the core like any others.
	given map[string]any
}

// optionFlag is the flag for one field of core.Options.
type optionFlag struct {
	name string
	kind reflect.Kind
	// moment says that it may be a date.
	moment bool
	given  map[string]any
}

func addCommonFlags(cmd *cobra.Command) *common {
	c := &common{given: map[string]any{}}
	flags := cmd.Flags()
	flags.SortFlags = false
	for field := range reflect.TypeFor[core.Options]().Fields() {
		name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		if name == "-" || !field.IsExported() {
			continue
		}
		help, kind := field.Tag.Get("help"), field.Type.Kind()
		if choices := field.Tag.Get("oneOf"); choices != "" {
			help += ": " + strings.ReplaceAll(choices, " ", ", ")
		}
		moment := kind == reflect.Pointer && field.Tag.Get("unit") == "time"
		if kind == reflect.Pointer {
			kind = field.Type.Elem().Kind()
		}
		if flag := flags.VarPF(&optionFlag{name, kind, moment, c.given}, flagName(name), "", help); kind == reflect.Bool {
			flag.NoOptDefVal = "true"
		}
	}
	flags.Var(flags.Lookup("time").Value, "time-limit", "")
	flags.Lookup("time-limit").Hidden = true
	flags.IntVar(&c.workers, "workers", min(max(runtime.NumCPU()-1, 1), 4), "how many cores search at once")
	c.addFlags(cmd)
	flags.BoolVar(&c.asJSON, "json", false, "print the outcome as JSON, and nothing else")
	return c
}

// showOnly leaves the other flags out of a command's help.
func showOnly(cmd *cobra.Command, names ...string) {
	cmd.Flags().VisitAll(func(flag *pflag.Flag) { flag.Hidden = !slices.Contains(names, flag.Name) })
}

func flagName(option string) string {
	if option == "timeLimit" {
		return "time"
	}
	var kebab []rune
	for _, r := range option {
		if unicode.IsUpper(r) {
			kebab = append(kebab, '-')
		}
		kebab = append(kebab, unicode.ToLower(r))
	}
	return string(kebab)
}

func (c *common) options() (core.Options, error) {
	if c.workers < 1 {
		return core.Options{}, fmt.Errorf("--workers must be at least 1, not %d", c.workers)
	}
	if formats := "csv xcsp3 mspdi gan mermaid xlsx ics msproject msp xml ganttproject mmd ical icalendar"; c.export != "" && !slices.Contains(strings.Fields(formats), c.export) {
		return core.Options{}, fmt.Errorf("--to must be csv or xcsp3, or for a plan %s, not %q", planFormats, c.export)
	}
	text, err := json.Marshal(c.given)
	if err != nil {
		return core.Options{}, err
	}
	options, err := core.ReadOptions(text)
	options.Workers = c.workers
	return options, err
}

func (f *optionFlag) String() string { return "" }

func (f *optionFlag) Type() string {
	if f.moment {
		return "time"
	}
	return map[reflect.Kind]string{reflect.String: "word", reflect.Slice: "names", reflect.Int: "integer", reflect.Float64: "number", reflect.Bool: "bool", reflect.Map: "pairs"}[f.kind]
}

func (f *optionFlag) Set(text string) (err error) {
	switch f.kind {
	case reflect.String:
		f.given[f.name] = text
	case reflect.Slice:
		earlier, _ := f.given[f.name].([]string)
		f.given[f.name] = append(earlier, splitNames(text)...)
	case reflect.Map:
		return f.addPairs(text)
	case reflect.Bool:
		f.given[f.name], err = strconv.ParseBool(text)
	default:
		if f.given[f.name], err = f.number(text); err != nil && f.moment && strings.ContainsAny(text, "-/") {
			f.given[f.name], err = text, nil // the core judges the date
		}
	}
	return err
}

// addPairs reads x=1,x=2,y=hot.
func (f *optionFlag) addPairs(text string) error {
	pairs, known := f.given[f.name].(map[string][]any)
	if !known {
		pairs = map[string][]any{}
	}
	for _, pair := range splitNames(text) {
		name, value, found := strings.Cut(pair, "=")
		if !found {
			return fmt.Errorf("expected name=value, found %q", pair)
		} else if number, err := strconv.Atoi(value); err == nil {
			pairs[name] = append(pairs[name], number)
		} else {
			pairs[name] = append(pairs[name], value)
		}
	}
	f.given[f.name] = pairs
	return nil
}

func (f *optionFlag) number(text string) (json.Number, error) {
	digits, scale := text, 1.0
	if duration, err := time.ParseDuration(text); err == nil && f.name == "timeLimit" {
		digits = fmt.Sprint(duration.Seconds())
	} else if f.name == "allowance" && strings.HasSuffix(text, "%") {
		digits, scale = strings.TrimSuffix(text, "%"), 100
	}
	number, err := strconv.ParseFloat(digits, 64)
	if err != nil || number-number != 0 { // the second is true of infinities and NaN
		return "", fmt.Errorf("expected a number")
	}
	return json.Number(strconv.FormatFloat(number/scale, 'f', -1, 64)), nil
}

// columnsFlag is the flag for the mapping of a sheet.
type columnsFlag map[string]string

func (f *columnsFlag) String() string { return "" }

func (f *columnsFlag) Type() string { return "pairs" }

// Set takes JSON, or pairs. A heading may have commas and equals signs, as a key has neither.
func (f *columnsFlag) Set(text string) error {
	if *f == nil {
		*f = columnsFlag{}
	}
	if strings.HasPrefix(strings.TrimSpace(text), "{") {
		if json.Unmarshal([]byte(text), (*map[string]string)(f)) != nil {
			return fmt.Errorf(`expected JSON such as {"Waits for": "after"}`)
		}
		return nil
	}
	pair := ""
	for part := range strings.SplitSeq(text, ",") {
		pair += part + ","
		if at := strings.LastIndex(pair, "="); at >= 0 {
			(*f)[strings.TrimSpace(pair[:at])], pair = strings.Trim(pair[at+1:], " ,"), ""
		}
	}
	if pair != "" {
		return fmt.Errorf("expected heading=key, found %q", strings.TrimSuffix(pair, ","))
	}
	return nil
}

// splitNames splits at the commas that are outside brackets, so that x[1,2] is one name.
func splitNames(text string) []string {
	depth := 0
	names := []string{""}
	for _, r := range text {
		switch {
		case r == ',' && depth == 0:
			names = append(names, "")
			continue
		case r == '[':
			depth++
		case r == ']':
			depth--
		}
		names[len(names)-1] += string(r)
	}
	for i := range names {
		names[i] = strings.TrimSpace(names[i])
	}
	return names
}
