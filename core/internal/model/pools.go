package model

import "slices"

// Pools lists what follows from the rules of each group's members: that together they have no more than their sum.
func (p *Problem) Pools() (pools []*Booking) {
	isBooked, isStaffed := map[int]bool{}, map[int]bool{}
	for _, c := range p.Constraints {
		switch rule := c.Rule.(type) {
		case *Booking:
			isBooked[rule.Number] = !rule.Unlimited
		case *Staffing:
			for _, x := range rule.Seats {
				isStaffed[x] = true
			}
		}
	}
	if len(isBooked) == 0 {
		return nil
	}
	// The search for a conflict leaves rules out, and then a task may take fewer members than it needs.
	mayLackMembers := func(crew Crew) bool {
		return slices.ContainsFunc(crew.Seats, func(x int) bool { return !isStaffed[x] && p.Range(x).Min == 0 })
	}
	s := p.Schedule
	for g, tasks := range s.Users() {
		group := &s.Resources[g]
		tasks = slices.DeleteFunc(tasks, func(t *Task) bool { return t.Progress != nil || slices.ContainsFunc(t.Crews, mayLackMembers) })
		if len(tasks) > 1 && group.Members != nil && !isBooked[g] && !slices.ContainsFunc(group.Members, func(m int) bool { return !isBooked[m] }) {
			pool := s.NewBooking(g, tasks)
			pool.Resource = &Resource{Capacity: group.Capacity, Members: group.Members}
			pools = append(pools, pool)
		}
	}
	return pools
}
