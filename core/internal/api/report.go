package api

// Report is the verdict on one assignment. The measures are there only if it is valid, apart from the rows and the forecast of a schedule.
type Report struct {
	// Leeway is the version of this format.
	Leeway     int         `json:"leeway"`
	Valid      bool        `json:"valid"`
	Violations []Violation `json:"violations"`
	// Score is the sum of the neighbours of the brittle variables.
	Score *int `json:"score,omitzero"`
	// Buffers is the number of those that have a neighbour.
	Buffers *int `json:"buffers,omitzero"`
	// Evenness is the mean of their numbers of neighbours, less a quarter of the standard deviation.
	Evenness *float64 `json:"evenness,omitzero"`
	// Absorbs is the share of the single delays, from 1 up to the option overrun, that move nothing else.
	Absorbs *float64 `json:"absorbs,omitzero"`
	// Sampled is how many of 500 seeded trials, each of which moves a few variables by ±k, are solutions.
	Sampled *int    `json:"sampled,omitzero"`
	Stress  *Stress `json:"stress,omitzero"`
	// Histogram has each moment at which some trials of the stress test finish, in order.
	Histogram []Tally `json:"histogram,omitzero"`
	// Forecast is there for a schedule even if the plan is not valid, unless a value is outside its domain. Tasks then wait for what they lack.
	Forecast *Forecast `json:"forecast,omitzero"`
	// Critical lists the tasks of which any delay puts off the end, if all tasks keep their order.
	Critical []string `json:"critical,omitzero"`
	// Repairability, Super and Repairs are as for the goal super. They are nil if time runs out first.
	Repairability *int    `json:"repairability,omitzero"`
	Super         *bool   `json:"super,omitzero"`
	Repairs       []Break `json:"repairs,omitzero"`
	Objective     *int    `json:"objective,omitzero"`
	Limit         *int    `json:"limit,omitzero"`
	Horizon       *int    `json:"horizon,omitzero"`
	// LatenessLimit, Lateness, Tasks and FinishesAt are as in a Result.
	LatenessLimit *float64 `json:"latenessLimit,omitzero"`
	Lateness      *float64 `json:"lateness,omitzero"`
	Tasks         []Row    `json:"tasks,omitzero"`
	FinishesAt    string   `json:"finishesAt,omitzero"`
	// Overloads lists those of a schedule that is not valid.
	Overloads []Overload `json:"overloads,omitzero"`
	// Variables has the room of each brittle variable, by name.
	Variables map[string]Room `json:"variables,omitzero"`
	// Pdeg, if the option asks for it, has the profound degree of each variable that is not derived.
	Pdeg map[string]float64 `json:"pdeg,omitzero"`
	// Scale, Warnings, Notes and Columns are as in a Result.
	Scale    int               `json:"scale,omitzero"`
	Warnings []string          `json:"warnings,omitzero"`
	Notes    []string          `json:"notes"`
	Columns  map[string]string `json:"columns,omitzero"`
}

// Violation is a constraint that does not hold.
type Violation struct {
	Cause
	// Variables are those whose values break it.
	Variables []string `json:"variables"`
	Message   string   `json:"message"`
}

// Room is how far one variable can move while all others stay.
type Room struct {
	Neighbours int `json:"neighbours"`
	// Up and Down count the fitting values on each side, as far as they can count toward the score.
	Up   int `json:"up"`
	Down int `json:"down"`
	// EndedUpBy and EndedDownBy are what the next value would break. They are nil where k is reached first.
	EndedUpBy   *Cause `json:"endedUpBy,omitzero"`
	EndedDownBy *Cause `json:"endedDownBy,omitzero"`
}

// Stress sums up seeded trials of a schedule in which durations overrun at random, and later tasks wait.
type Stress struct {
	Trials int `json:"trials"`
	// Moved and Missed are the mean numbers of tasks that start late, and of deadlines, due dates and greatest lags that the overruns break.
	Moved  float64 `json:"moved"`
	Missed float64 `json:"missed"`
	// OnTime is the share of the trials that keep every deadline, and the horizon.
	OnTime float64 `json:"onTime"`
	Finish Spread  `json:"finish"`
}

// Tally is how many trials finish at one moment.
type Tally struct {
	Finish int `json:"finish"`
	Trials int `json:"trials"`
}

// Spread is how a figure varies over trials.
type Spread struct {
	Min    int `json:"min"`
	Median int `json:"median"`
	// P90 is not exceeded in nine trials out of ten.
	P90  int     `json:"p90"`
	Max  int     `json:"max"`
	Mean float64 `json:"mean"`
}
