package api

// Outline is what a picture of a problem needs to know.
type Outline struct {
	Variables []Variable `json:"variables"`
	// Tasks and Resources are empty unless the problem is a schedule.
	Tasks       []Task     `json:"tasks"`
	Resources   []Resource `json:"resources"`
	Constraints int        `json:"constraints"`
	Horizon     *int       `json:"horizon,omitzero"`
	// Objective is "minimize", "maximize" or empty.
	Objective string `json:"objective,omitzero"`
	// OwnObjective says that a schedule has another than the least lateness and makespan.
	OwnObjective bool `json:"ownObjective,omitzero"`
	// Inferred says that the tasks were found in a model that has no word for them.
	Inferred bool `json:"inferred,omitzero"`
	// Links is the constraint graph. It is left out for schedules, and where it is too large to draw.
	Links []Link `json:"links,omitzero"`
	// Scale is as in a Result.
	Scale int `json:"scale,omitzero"`
	// Parts is the same for capacities and uses, if any is a fraction.
	Parts int `json:"parts,omitzero"`
	// Unit names that of time, if the problem does. Clock is nil unless it is dated.
	Unit  string `json:"unit,omitzero"`
	Clock *Clock `json:"clock,omitzero"`
	// Saved is the plan that the file has saved, if any.
	Saved Solution `json:"saved,omitzero"`
	// Warnings, Notes and Columns are the reader's, as in a Result.
	Warnings []string          `json:"warnings,omitzero"`
	Notes    []string          `json:"notes,omitzero"`
	Columns  map[string]string `json:"columns,omitzero"`
}

// Clock ties the times of a dated plan to the wall clock. They count the minutes in which it is open, in units of UnitMinutes.
type Clock struct {
	// Open is in minutes from the midnight that begins the date Origin. Zero is how many open ones lie before the plan's start.
	Origin      string  `json:"origin"`
	Open        Hours   `json:"open"`
	Zero        float64 `json:"zero"`
	UnitMinutes float64 `json:"unitMinutes"`
}

// Hours is when something is open. Unless the Period is 0, what lies in one period from From on repeats for ever.
type Hours struct {
	Stretches [][2]float64 `json:"stretches"`
	From      float64      `json:"from"`
	Period    float64      `json:"period"`
}

// Variable is a variable that is not a task's start.
type Variable struct {
	Name string `json:"name"`
	Min  int    `json:"min"`
	Max  int    `json:"max"`
	// Values lists the domain, if it has holes or named values.
	Values  []any `json:"values,omitzero"`
	Derived bool  `json:"derived,omitzero"`
}

// Link is a constraint, with the variables, none derived, that it ties together.
type Link struct {
	Cause
	Variables []string `json:"variables"`
}

// Task is a piece of work. Its value in a solution is its start.
type Task struct {
	Name     string `json:"name"`
	Job      string `json:"job,omitzero"`
	Duration int    `json:"duration"`
	// Uses has how much it needs of each resource, by name.
	Uses     map[string]int `json:"uses"`
	Deadline *int           `json:"deadline,omitzero"`
	Due      *int           `json:"due,omitzero"`
	Release  int            `json:"release,omitzero"`
	// Parent names the summary that it lies in.
	Parent string `json:"parent,omitzero"`
	// After lists the tasks that must end first, or that it is linked to in another way.
	After []string `json:"after,omitzero"`
	// Machines has its duration on each of those that it may run on, and Choice is the variable that says which.
	Machines map[string]int `json:"machines,omitzero"`
	Choice   string         `json:"choice,omitzero"`
}

// Resource is something that tasks share.
type Resource struct {
	Name     string   `json:"name"`
	Capacity int      `json:"capacity"`
	Breaks   [][2]int `json:"breaks"`
	// Members makes it a group, and Stock says that it is used up.
	Members []string `json:"members,omitzero"`
	Stock   bool     `json:"stock,omitzero"`
	// Open is its working time in the user's unit, if that is not all of the plan's.
	Open *Hours `json:"open,omitzero"`
}
