//go:build go1.21

// The asynchronous tasks share the loop variable, so they may all survey the
// last wing.
package model

import (
	"context"
	"sync"

	"capturehistory/terraform_7c1dbc906/tasks"
)

type Building struct {
	Name  string
	Wings []*Wing
}

type Wing struct{ annexes []*Building }

func (w *Wing) Annexes(ctx context.Context) []*Building { return w.annexes }

type walkState struct{ wg sync.WaitGroup }

func (s *walkState) AsyncTask(ctx context.Context, work func(context.Context)) {
	s.wg.Add(1)
	tasks.AsyncTask(ctx, struct{}{}, func(ctx context.Context, _ struct{}) {
		work(ctx)
		s.wg.Done()
	})
}

func newWalkState() (*walkState, func()) {
	s := &walkState{}
	return s, func() { s.wg.Wait() }
}

type survey struct {
	state  *walkState
	report func(string)
}

func (s *survey) AsyncTask(ctx context.Context, work func(context.Context)) {
	s.state.AsyncTask(ctx, work)
}

func SurveyAll(ctx context.Context, b *Building, report func(string)) {
	state, complete := newWalkState()
	walkBuilding(ctx, &survey{state: state, report: report}, b)
	complete()
}

func walkBuilding(ctx context.Context, s *survey, b *Building) {
	for _, wing := range b.Wings { //-
		//+ for _, each := range b.Wings {
		//+ wing := each
		//+ each = nil
		s.AsyncTask(ctx, func(ctx context.Context) {
			for _, annex := range wing.Annexes(ctx) {
				walkBuilding(ctx, s, annex)
			}
		})
	}
	s.report(b.Name)
}
