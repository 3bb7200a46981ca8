package race

import (
	"github.com/funclint/funclint/analyzers/capture/internal/ctrl"
	"github.com/funclint/funclint/analyzers/capture/internal/order"
	"github.com/funclint/funclint/analyzers/capture/internal/timeline"
	"github.com/funclint/funclint/internal/proof/place"
)

// Explain says why local has no race, if a closure that may run on another goroutine
// uses it and some code writes it. The race's Other is nil if the closure is [Lost].
func (f *Finder) Explain(local *place.Local) (Race, Reason, bool) {
	if o, ok := f.lost(local); ok {
		return Race{Goroutine: o}, Reason{Cause: Lost, At: o.Site.Node()}, true
	}
	var (
		first  Race
		reason Reason
	)
	s, all := f.newSearch(local)
	for _, o := range all {
		others := beside(s, o)
		if other, ok := f.firstConflict(s, o); ok && o.Concurrent() {
			others = append(others, other)
		}
		for _, other := range others {
			why, ok := f.ordered(s, Race{o, other}, order.Possible)
			if !ok || !why.Certain && o.Concurrent() {
				if join, joins := f.join(o, other); joins {
					why, ok = join, true
				}
			}
			if ok && !why.Certain {
				return Race{o, other}, why, true // the weakest link
			} else if ok && first.Goroutine == nil {
				first, reason = Race{o, other}, why
			}
		}
	}
	return first, reason, first.Goroutine != nil
}

// join returns the wait for the goroutine of o that lies on every way to other.
func (f *Finder) join(o, other *timeline.Event) (Reason, bool) {
	graph := f.order.Graph(o.Fn)
	for _, need := range []order.Evidence{order.Certain, order.Possible} {
		joins := f.order.Body(o.Fn).Joins(o.Site, f.events.Releases(o), need)
		if at, ok := graph.Find(o.At, joins, nil); ok && !graph.Reaches(o.At, ctrl.Moment(other.At), joins) {
			return because(Joined, f.events.Releases(o), f.order.Body(o.Fn).JoinAt(at, o.Site, f.events.Releases(o), need)), true
		}
	}
	if at, ok := graph.Find(o.At, f.order.Body(o.Fn).Flags(o.Site), nil); ok {
		test, _ := o.Fn.FindByPos(at.Pos(), at.Pos()+1)
		return Reason{Cause: Flagged, At: test.Node()}, true
	}
	return Reason{}, false
}

// lost returns an event at which a closure that uses local goes out of sight, if that closure writes local or the function goes on to.
func (f *Finder) lost(local *place.Local) (*timeline.Event, bool) {
	accesses := f.accesses(local)
	for _, access := range accesses[:min(len(accesses), maxAccesses)] {
		for _, o := range f.events.Events(access, local.Func, f.escape.Holds) {
			if !o.Loose || !o.Task.Valid() || o.Inner.Loose || f.isQueued(o) || len(f.events.Around(o.Inner).Locks) > 0 {
				continue
			}
			writes := f.events.Where(local, func(write *timeline.Event) bool { return write.Fn == o.Fn && write.Conflicts(access) })
			if o.Writes() && !o.Atomic || f.order.Graph(o.Fn).Reaches(o.At, writes, f.renewals(local, o)) {
				return o, true
			}
		}
	}
	return nil, false
}
