package simulation

// mostKept bounds the draws that a Sample holds, to 12 MB.
const mostKept = 1_500_000

// Sample is the first trials of a stream, for a search that plays them again and again. It keeps as many as memory allows.
type Sample struct {
	sampler *Sampler
	stream  Stream
	Count   int
	// kept has the work of the tasks, trial after trial, as far as it has been asked for. Revisions has those of the tasks that it is for.
	kept, revisions []int
	spare           []int
}

// NewSample makes one of so many trials.
func NewSample(sampler *Sampler, stream Stream, count int) *Sample {
	n := len(sampler.Tasks)
	return &Sample{sampler: sampler, stream: stream, Count: count, kept: make([]int, 0, n*min(count, mostKept/n)), revisions: make([]int, n), spare: make([]int, n)}
}

// Refresh draws anew for the tasks whose modes or members have changed. It returns the ticks that this took.
func (s *Sample) Refresh() (ticks int) {
	n := len(s.revisions)
	for i := range s.revisions {
		if t := &s.sampler.tasks[i]; s.revisions[i] != t.revision {
			for trial := range len(s.kept) / n {
				s.kept[trial*n+i] = s.sampler.draw(i, s.stream.source.Branch(trial))
			}
			s.revisions[i], ticks = t.revision, ticks+drawTicks*len(s.kept)/n
		}
	}
	return ticks
}

const drawTicks = 15

// Work is that of the tasks in a trial, with the ticks that it took to draw. It is good until the next call.
func (s *Sample) Work(trial int) (work []int, ticks int) {
	n := len(s.spare)
	switch from := trial * n; {
	case from < len(s.kept):
		return s.kept[from : from+n], 0
	case from == len(s.kept) && from < cap(s.kept):
		s.kept = s.kept[:from+n]
		work = s.kept[from:]
	default:
		work = s.spare
	}
	s.sampler.Draw(s.stream, trial, work)
	return work, drawTicks * n
}
