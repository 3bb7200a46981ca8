package model

import "example.com/ext/dolt_15836cdcc/enginetest"

type rig struct{ current *enginetest.Session }

func newRig() *rig { return &rig{current: &enginetest.Session{Realm: "shop"}} }

func (r *rig) NewSession() *enginetest.Session {
	r.current = &enginetest.Session{Realm: r.current.Realm}
	return r.current
}

func (r *rig) Close() { r.current = nil }
