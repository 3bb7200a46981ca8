// A returned filter assigns to the logger that it captures, so each call sees the fields of all earlier calls.
package model

import (
	"example.com/ext/clusterapi_3f9f021b4/logr"
	"example.com/ext/clusterapi_3f9f021b4/predicate"
)

type parcel struct {
	label string
	paid  bool
}

func createdAndPaid(base logr.Logger) predicate.Funcs {
	log := base.WithValues("filter", "paid") //-
	return predicate.Funcs{
		CreateFunc: func(e predicate.Event) bool {
			log = log.WithValues("event", "create") //-
			//+ log := base.WithValues("filter", "paid", "event", "create")
			p, ok := e.Object.(*parcel)
			if !ok {
				log.Info("not a parcel")
				return false
			}
			log = log.WithValues("label", p.label)
			if p.paid {
				log.Info("accepted")
				return true
			}
			log.Info("held back")
			return false
		},
		DeleteFunc: func(predicate.Event) bool { return false },
	}
}
