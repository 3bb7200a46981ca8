// Package storetest fills a store for tests.
package storetest

import "capturehistory/perkeep_1fcacd8e8/store"

type Fixture struct{ Store *store.Store }

func NewFixture(s *store.Store) *Fixture { return &Fixture{Store: s} }

func (f *Fixture) AddNote(text string) { f.Store.Receive("note " + text) }
