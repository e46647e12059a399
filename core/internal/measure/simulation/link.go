package simulation

import "github.com/leeway-solver/leeway/core/internal/model"

// link is one that tasks wait for. A greatest lag is none, as waiting cannot keep it.
type link struct {
	*model.Link
	// Once it is located in a pass, event is the one of its earlier point that binds, and position where that stands.
	located  bool
	event    event
	position int
}

// addLinks returns the most waits that they can cause in a trial.
func (s *Simulator) addLinks() (waits int) {
	for _, l := range s.Links {
		if l.Backward {
			continue
		}
		for _, i := range l.Later.Tasks {
			s.tasks[i].links = append(s.tasks[i].links, len(s.links))
		}
		s.links, waits = append(s.links, link{Link: l}), waits+len(l.Later.Tasks)
	}
	return waits
}

func eventOf(task int, isEnd bool) event {
	if isEnd {
		return endOf(task)
	}
	return startOf(task)
}

// Time is Start or End.
func (s *Simulator) Time(task int, isEnd bool) int { return s.times[eventOf(task, isEnd)] }

// locate finds the event of a link's earlier point that binds, and where it stands.
func (s *Simulator) locate(l *link) (binding event, position int) {
	point := &l.Earlier
	for k, i := range point.Tasks {
		e := eventOf(i, point.IsEnd)
		if own := l.Position(i, point.IsEnd, s.times[e]); k == 0 || own > position == point.Last {
			binding, position = e, own
		}
	}
	return binding, position
}

// waitOn is what a link makes a task wait for, if that has so much work.
func (s *Simulator) waitOn(l *link, i, work int) wait {
	if !l.located {
		l.event, l.position = s.locate(l)
		l.located = true
	}
	first := l.First(i, l.Later.IsEnd, l.position+l.Lag)
	if l.Later.IsEnd {
		first = s.tasks[i].working.Start(first-1, work) + 1
	}
	return wait{l.event, first}
}

// linksMoved reports whether the earlier point of some link has moved since the pass has located it.
func (s *Simulator) linksMoved() bool {
	for at := range s.links {
		if l := &s.links[at]; l.located {
			if _, position := s.locate(l); position != l.position {
				return true
			}
		}
	}
	return false
}
