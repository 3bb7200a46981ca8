// Package enginetest has helpers for tests of a storage engine.
package enginetest

import "sync"

type Session struct{ Realm string }

type Harness interface{ NewSession() *Session }

func NewSession(h Harness) *Session { return h.NewSession() }

// An Engine is safe for concurrent use.
type Engine struct{ seen sync.Map }

func (e *Engine) Query(s *Session, text string) error {
	e.seen.Store(s.Realm, text)
	return nil
}
