// Package team links searches of one problem that run side by side, in goroutines or in web workers.
//
// Member 0 leads: it alone reports, and the others end when it does. They share no memory, only findings.
// A link travels in a context, which keeps it out of the public API.
package team

import (
	"context"
	"sync"
)

// Finding is the best that one member knows. A later one from that member makes it needless.
type Finding struct {
	// Choosing says that it is of the search for a limit on the objective. Limit is the leader's choice, once that is over.
	Choosing bool `json:"choosing,omitzero"`
	Limit    *int `json:"limit,omitzero"`
	// Lateness is the limit on lateness under which the member searches, if it has one.
	Lateness *int   `json:"lateness,omitzero"`
	Values   []int  `json:"values,omitzero"`
	Method   string `json:"method,omitzero"`
	// Bound is proved, and is on the merit that the members maximise.
	Bound int `json:"bound"`
	// Clauses are the short ones that it has learned since its last finding. Losing some does no harm.
	Clauses Clauses `json:"clauses,omitzero"`
}

// Clauses is search.Clauses, which this package cannot import.
type Clauses struct {
	Variables, Beaten int
	Literals          []int
}

// Link is one member's connection to the others.
type Link struct {
	Member int
	Send   func(Finding)
	// Receive returns what has arrived since it was last called.
	Receive func() []Finding
}

type key struct{}

// With returns a context in which a search is a member of a team.
func With(ctx context.Context, link *Link) context.Context {
	return context.WithValue(ctx, key{}, link)
}

// Of is the link of a context, or nil.
func Of(ctx context.Context) *Link {
	link, _ := ctx.Value(key{}).(*Link)
	return link
}

// InMemory links so many goroutines.
func InMemory(members int) (links []*Link) {
	var lock sync.Mutex
	latest := make([]*Finding, members)
	for member := range members {
		seen := make([]*Finding, members)
		links = append(links, &Link{
			Member: member,
			Send: func(f Finding) {
				lock.Lock()
				defer lock.Unlock()
				latest[member], seen[member] = &f, &f
			},
			Receive: func() (news []Finding) {
				lock.Lock()
				defer lock.Unlock()
				for other, f := range latest {
					if f != seen[other] {
						news, seen[other] = append(news, *f), f
					}
				}
				return news
			},
		})
	}
	return links
}
