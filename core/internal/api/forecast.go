package api

// Forecast sums up trials in which a plan is carried out under all that may happen. No search has seen them.
// Its times are in the user's unit, and its chances are from 0 to 1.
type Forecast struct {
	Trials int `json:"trials"`
	// Distribution and Spread are those options, as given or chosen. Assumed says in a sentence what was taken to vary.
	Distribution string `json:"distribution"`
	Spread       string `json:"spread"`
	Assumed      string `json:"assumed"`
	// Drift is the mean, over trials and tasks, of the actual start less the planned one.
	Drift float64 `json:"drift"`
	// OnTime is the share of the trials that end by the horizon, if there is one. HorizonAt is that as a date.
	OnTime    *float64 `json:"onTime,omitzero"`
	HorizonAt string   `json:"horizonAt,omitzero"`
	Finish    Finish   `json:"finish"`
	// Error has the standard errors that come from sampling.
	Error Errors `json:"error"`
	// Tasks is in the order of the problem. Risks, which has the failures of resources too, has the costliest first.
	Tasks []Influence `json:"tasks"`
	Risks []Influence `json:"risks"`
	// Dues has the deadlines and the due dates.
	Dues []Chance `json:"dues"`
}

// Finish is when the last task ends.
type Finish struct {
	// P50, P80 and P95 are the moments by which so many per cent of the trials have ended. A dated plan also has them as dates.
	P50       float64 `json:"p50"`
	P80       float64 `json:"p80"`
	P95       float64 `json:"p95"`
	P50At     string  `json:"p50At,omitzero"`
	P80At     string  `json:"p80At,omitzero"`
	P95At     string  `json:"p95At,omitzero"`
	Mean      float64 `json:"mean"`
	Histogram []Bin   `json:"histogram"`
}

// Bin is how many trials end after From, and by To.
type Bin struct {
	From   float64 `json:"from"`
	To     float64 `json:"to"`
	ToAt   string  `json:"toAt,omitzero"`
	Trials int     `json:"trials"`
}

// Errors has those of the figures of the same names. The true value lies within two of them in 19 cases out of 20.
type Errors struct {
	Drift  float64  `json:"drift"`
	OnTime *float64 `json:"onTime,omitzero"`
	P80    float64  `json:"p80"`
}

// Influence is what a task or a risk has to do with the delays.
type Influence struct {
	Name string `json:"name"`
	// Failures says that the name is that of a resource, and the risk is its failures.
	Failures bool `json:"failures,omitzero"`
	// Drift is a task's own mean delay, or the part of the plan's drift that a risk causes.
	Drift float64 `json:"drift"`
	// Critical is the chance that the task is on the chain of waits that decides the finish, or that the risk hits such a task.
	Critical float64 `json:"critical"`
	// Sooner is how much sooner P80 would come if the task took just its duration, or without the risk.
	Sooner float64 `json:"sooner"`
}

// Chance is that of a deadline or a due date being met.
type Chance struct {
	Name string `json:"name"`
	// Kind is "deadline" or "due".
	Kind   string  `json:"kind"`
	By     float64 `json:"by"`
	ByAt   string  `json:"byAt,omitzero"`
	Chance float64 `json:"chance"`
}
